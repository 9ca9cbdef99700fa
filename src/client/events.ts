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
  /** The reply's `Content-Type`. */
  mediaType: string;
}

/** Many APIs end a stream with this, which is no JSON. */
const END = '[DONE]';

/** The items of a stream of server-sent events. An issue's path starts with its event's number. */
export async function* eventsIn(
  chunks: AsyncIterable<Uint8Array>,
  reading: EventReading,
  { maxBytes }: Settings,
): AsyncGenerator<unknown> {
  let index = 0;
  for await (const event of messagesIn(chunks, maxBytes)) {
    if (event.data === END) return;
    // An event with no data only keeps the connection alive.
    if (event.data === '' && !reading.isText && !reading.whole) continue;
    try {
      yield reading.isText ? event.data : await itemOf(event, reading);
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      throw new MappingError(error.issues.map((issue) => movedTo([index], issue)));
    }
    index++;
  }
  if (index === 0) refuseOtherText(reading.mediaType);
}

/** The standard passes over lines that are no events, so other text looks like an empty stream. */
function refuseOtherText(mediaType: string): void {
  const what = /html/i.test(mediaType) ? 'a page of HTML' : /json/i.test(mediaType) && 'JSON';
  if (what) throw mappingError('syntax', `expected events, got ${what}`, { reason: 'json' });
}

/** An event does not say whether its data is JSON or text. It is JSON if that fits the type. */
async function itemOf(message: EventSourceMessage, { parse, whole }: EventReading) {
  const { data } = message;
  const read = (json: string) => parse(whole ? wholeJSON(message, json) : json);
  const asText = JSON.stringify(data);
  try {
    return await read(whole && !isJSON(data) ? asText : data);
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    return read(asText).catch(() => Promise.reject(error));
  }
}

/** The data goes in as it was sent, so that its numbers keep their digits. */
function wholeJSON({ event = 'message', id }: EventSourceMessage, data: string): string {
  return `${JSON.stringify({ event, id }).slice(0, -1)},"data":${data}}`;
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
