// GET, change one field, PUT. The server gets back everything else exactly as it sent it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Attr, Mapper, Obj } from 'embody';

class Phone {
  @Attr(String) number!: string;
}

class Customer {
  @Attr(String) name!: string;
  @Attr(Date) updated!: Date;
  @Obj([Phone]) phones!: Phone[];
}

let stored =
  '{"id":1234567890123456789,"name":"Example Ltd","updated":"2022-08-20 16:36:00",' +
  '"phones":[{"kind":"office","number":"555-0100"}],"balance":10.50,"notes":null}';

const server = createServer(async (request, response) => {
  if (request.method === 'PUT') stored = await text(request);
  response.end(stored);
});

async function main() {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/customer`;
  const mapper = new Mapper({ lossless: true });
  try {
    console.log('before:', stored);
    const customer = mapper.parse(Customer, await (await fetch(url)).text());
    customer.phones[0].number = '555-0199';
    await (await fetch(url, { method: 'PUT', body: mapper.stringify(customer) })).text();
    console.log('after: ', stored);
  } finally {
    server.close();
  }
}

export default main();
