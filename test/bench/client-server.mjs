// Answers every request with a page of orders. It has a process of its own, as a real server would.
import { createServer } from 'node:http';
import { page } from './orders.mjs';

const body = Buffer.from(JSON.stringify(page()));
const headers = { 'content-type': 'application/json', 'content-length': body.length };

const server = createServer((request, response) => response.writeHead(200, headers).end(body));
server.listen(0, '127.0.0.1', () => console.log(JSON.stringify(server.address())));
