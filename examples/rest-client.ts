// GET a customer, edit it, and PATCH only what changed. Then PUT a copy, which loses nothing.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Attr, Mapper, Obj, t } from 'embody';

class Phone {
  @Attr(t.int) id!: number;
  @Attr(t.enum(['office', 'mobile'], { open: true })) kind!: string;
  @Attr(String) number!: string;
}

class Address {
  @Attr(String) city!: string;
  @Attr(String) zip!: string;
}

class Customer {
  @Attr(String) name!: string;
  @Attr(t.day) since!: string;
  @Attr(t.decimal({ wire: 'number' })) balance!: string;
  @Attr(String, { name: 'api_key', secret: true }) apiKey!: string;
  @Obj(Address, { flatten: 'billing_' }) billing!: Address;
  @Obj([Phone]) phones!: Phone[];
  @Obj(t.ref(Phone), { name: 'main_phone' }) mainPhone!: Phone;
}

const stored =
  '{"id":1234567890123456789,"name":"Example Ltd","since":"2022-08-20","balance":10.50,' +
  '"api_key":"k1","billing_city":"Oslo","billing_zip":"0150","main_phone":1,"notes":null,' +
  '"phones":[{"id":1,"kind":"office","number":"555-0100"},{"id":2,"kind":"pager","number":"555-0101"}]}';

const server = createServer(async (request, response) => {
  if (request.method !== 'GET') console.log(request.method, await text(request));
  response.end(stored);
});

async function main() {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/customer`;
  const send = async (method: string, body?: string) => (await fetch(url, { method, body })).text();
  const mapper = new Mapper({ lossless: true });
  try {
    const customer = mapper.parse(Customer, await send('GET'));
    console.log('GET', customer.name, customer.billing.city, customer.mainPhone.number);

    customer.billing.zip = '0151';
    customer.mainPhone = customer.phones[1];
    await send('PATCH', JSON.stringify(mapper.changes(customer)));

    const renamed = mapper.clone(customer, { name: 'Example AS' });
    console.log('diff', mapper.diff(customer, renamed));
    await send('PUT', mapper.stringify(renamed));
  } finally {
    server.close();
  }
}

export default main();
