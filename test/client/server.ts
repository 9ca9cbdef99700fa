import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createClient } from 'embody/client';

export interface Received {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

const servers = new Set<ReturnType<typeof createServer>>();

afterEach(() => {
  for (const server of servers) server.close().closeAllConnections();
  servers.clear();
});

/** A server on loopback for one test, with a client for it. It notes each request that it gets. */
export async function serve(
  answer: (response: ServerResponse, request: Received) => unknown = (response) => response.end(),
  options = {},
) {
  const requests: Received[] = [];
  const server = createServer(async (request, response) => {
    const { method = '', url = '', headers } = request;
    requests.push({ method, url, headers, body: await buffer(request) });
    answer(response, requests.at(-1)!);
  });
  servers.add(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const baseUrl = `http://127.0.0.1:${(server.address() as any).port}`;
  const api: any = createClient({ baseUrl, ...options });
  return { api, baseUrl, requests };
}

export const answering =
  (status: number, body: string | Buffer, type = 'application/json') =>
  (response: ServerResponse) =>
    response.writeHead(status, { 'content-type': type }).end(body);

/** What a promise is rejected with. */
export const rejectionOf = (promise: Promise<unknown>): Promise<any> =>
  promise.then(
    () => Promise.reject(new Error('expected a rejection')),
    (error) => error,
  );

/** A client with no server, whose every call gets this reply. */
export const replyingWith = (body: any, init: ResponseInit = {}, options = {}): any =>
  createClient({
    baseUrl: 'https://example.com',
    fetch: async () => new Response(body, init),
    ...options,
  });

export async function all(items: AsyncIterable<unknown>): Promise<any[]> {
  const list: unknown[] = [];
  for await (const item of items) list.push(item);
  return list;
}
