import { MappingError } from 'embody';

/** The items that came, and the `MappingError` that ended them, if one did. */
export async function drain(stream: AsyncIterable<any>) {
  const items: any[] = [];
  try {
    for await (const item of stream) items.push(item);
    return { items, error: undefined };
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    return { items, error };
  }
}

export async function itemsOf(stream: AsyncIterable<any>) {
  const { items, error } = await drain(stream);
  if (error) throw error;
  return items;
}

/** Text or bytes in chunks of these sizes, over and over. */
export function* cut<T extends string | Buffer>(whole: T, sizes = [1]) {
  for (let start = 0, turn = 0; start < whole.length; turn++) {
    yield whole.slice(start, (start += sizes[turn % sizes.length])) as T;
  }
}
