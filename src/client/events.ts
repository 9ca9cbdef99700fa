import { createParser, type EventSourceMessage } from 'eventsource-parser';
import type { Settings } from '../calls/settings.js';
import { Decoder } from '../features/stream/decoder.js';
import { MappingError, mappingError, movedTo } from '../support/errors.js';

/** How to make an item of an event. */
interface EventReading {
  parse(json: string): Promise<unknown>;
  /** The item is the whole event, and not its data alone. */
  whole: boolean | undefined;
  /** The data is plain text. */
  isText: boolean;
}

/** Many APIs end a stream with this, which is no JSON. */
const END = '[DONE]';

/** The items of a stream of server-sent events. An issue's path starts with its event's number. */
export async function* eventsIn(
  chunks: AsyncIterable<Uint8Array>,
  { parse, whole, isText }: EventReading,
  { maxBytes }: Settings,
): AsyncGenerator<unknown> {
  let index = 0;
  for await (const event of messagesIn(chunks, maxBytes)) {
    if (event.data === END) return;
    // An event with no data only keeps the connection alive.
    if (event.data === '' && !isText && !whole) continue;
    try {
      yield isText ? event.data : await parse(whole ? wholeJSON(event) : event.data);
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      throw new MappingError(error.issues.map((issue) => movedTo([index], issue)));
    }
    index++;
  }
}

/** The data goes in as it was sent, so that its numbers keep their digits. */
function wholeJSON({ event = 'message', id, data }: EventSourceMessage): string {
  const start = JSON.stringify({ event, id }).slice(0, -1);
  return `${start},"data":${isJSON(data) ? data : JSON.stringify(data)}}`;
}

function isJSON(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

async function* messagesIn(
  chunks: AsyncIterable<Uint8Array>,
  max: number,
): AsyncGenerator<EventSourceMessage> {
  const events: EventSourceMessage[] = [];
  const parser = createParser({
    maxBufferSize: max,
    onEvent: (event) => events.push(event),
    onError({ type }) {
      if (type === 'max-buffer-size-exceeded')
        throw mappingError('limit', `an event is longer than ${max} bytes (maxBytes)`, {
          reason: 'maxBytes',
          max,
        });
    },
  });
  const decoder = new Decoder();
  let isFirst = true;
  for await (const chunk of chunks) {
    for (const text of decoder.push(chunk)) {
      parser.feed(isFirst ? text.replace(/^\ufeff/, '') : text);
      isFirst = false;
      yield* events.splice(0);
    }
  }
  // The standard drops a last event that no blank line ends. Here it is read, or found to be cut off.
  parser.feed(`${[...decoder.flush()].join('')}\n\n`);
  yield* events;
}
