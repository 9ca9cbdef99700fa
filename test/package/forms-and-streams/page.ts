import { fromForm, stream, stringifyStream } from 'embody/mini';
import { BookingWithFiles, Order } from './models.js';

const form = document.forms[0];

function choose(name: string, ...files: File[]) {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  (form.elements.namedItem(name) as HTMLInputElement).files = transfer.files;
}

async function submit(method: string, enctype: string) {
  Object.assign(form, { method, enctype, action: '/booking' }).submit();
  await new Promise((done) => (document.querySelector('iframe')!.onload = done));
}

async function notesIn(orders: AsyncIterable<Order>) {
  const notes: string[] = [];
  try {
    for await (const order of orders) notes.push(`${order.id} ${order.note}`);
  } catch (error) {
    notes.push(String(error));
  }
  return notes;
}

async function main() {
  choose('passport', new File(['ÿ\r\n'], 'pass é.txt'));
  choose('scans', new File(['1'], 'a.png'), new File([], 'b.png'));
  await submit('get', '');
  await submit('post', 'application/x-www-form-urlencoded');
  await submit('post', 'multipart/form-data');
  const { passport, visa, scans, guests } = fromForm(BookingWithFiles, new FormData(form));

  const orders = async () => stream(Order, await fetch('/orders'), { at: ['data'] });
  const lines = await new Response(stringifyStream(await orders(), { format: 'lines' })).blob();
  let looped = '';
  for await (const text of stringifyStream(await orders())) looped += text;
  for await (const order of stream(Order, await fetch('/endless'))) if (order.id > 0) break;
  return {
    inPage: [passport.name, visa ?? null, scans.length, guests],
    fromResponse: await notesIn(await orders()),
    fromBlob: await notesIn(stream(Order, lines)),
    cutOff: await notesIn(stream(Order, lines.slice(0, -3).stream())),
    looped,
  };
}

main()
  .catch(String)
  .then((report) => fetch('/report', { method: 'POST', body: JSON.stringify(report) }));
