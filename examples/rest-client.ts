// GET a customer, edit it, and PATCH only what changed. Then PUT a copy, which loses nothing.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Attr, Mapper, Obj, t } from 'embody';
import { createClient, endpoint } from 'embody/client';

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

const path = { id: t.int };
const getCustomer = endpoint('GET', '/customers/{id}', { path, reply: Customer });
const patchCustomer = endpoint('PATCH', '/customers/{id}', { path });
const putCustomer = endpoint('PUT', '/customers/{id}', { path, body: Customer });

async function main() {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const mapper = new Mapper({ lossless: true });
  const api = createClient({ baseUrl, mapper });
  try {
    const customer = await api.call(getCustomer, { path: { id: 7 } });
    console.log('GET', customer.name, customer.billing.city, customer.mainPhone.number);

    customer.billing.zip = '0151';
    customer.mainPhone = customer.phones[1];
    await api.call(patchCustomer, { path: { id: 7 }, changes: mapper.changes(customer) });

    const renamed = mapper.clone(customer, { name: 'Example AS' });
    console.log('diff', mapper.diff(customer, renamed));
    await api.call(putCustomer, { path: { id: 7 }, body: renamed });
  } finally {
    server.close();
  }
}

export default main();
