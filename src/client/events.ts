import { Decoder } from '../features/stream/decoder.js';
import { MappingError, movedTo } from '../support/errors.js';
import { BadText } from './failures.js';
import { EventParser, type ServerEvent } from './event-parser.js';
import { essenceOf } from './media-types.js';

/** The data with which many APIs end a stream. It is no JSON. */
const END = '[DONE]';

/** How much of a reply that has no events is kept for its error. */
const MAX_KEPT = 65_536;

/** Decodes a stream of bytes as text. */
async function* decodeEventText(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new Decoder();
  for await (const chunk of chunks) yield* decoder.push(chunk);
  yield* decoder.flush();
}

/** Yields the events of a reply. It throws if the last is cut off, or if the reply is something else. */
export async function* eventsIn(
  response: Response,
  chunks: AsyncIterable<Uint8Array>,
  maxBytes: number,
): AsyncGenerator<ServerEvent> {
  const parser = new EventParser(maxBytes);
  let hasEvents = false;
  let start = '';
  for await (const text of decodeEventText(chunks)) {
    const events = parser.push(start ? text : text.replace(/^\ufeff/, ''));
    if (start.length < MAX_KEPT) start += text;
    for (const event of events) {
      if (event.data === END) return;
      hasEvents = true;
      yield event;
    }
  }
  const cut = parser.unfinished()?.data;
  if (cut === END) return;
  if (cut !== undefined) throw new BadText('the stream ended in the middle of an event', cut);
  if (!hasEvents) refuseOtherText(response, start);
}

/** Throws if a reply with no events is not labelled as an event stream. Any text parses as an empty stream. */
function refuseOtherText({ status, headers }: Response, text: string): void {
  const mediaType = essenceOf(headers.get('content-type') ?? '');
  // By the standard, a 204 says that there are no more events.
  if (mediaType === 'text/event-stream' || status === 204) return;
  const what = /html/.test(mediaType) ? 'a page of HTML' : /json/.test(mediaType) && 'JSON';
  throw new BadText(`expected events, got ${what || mediaType || 'a body of no type'}`, text);
}

/** The options for inflating an event. */
interface EventReading {
  /** The event's number, which an issue's path starts with. */
  index: number;
  /** If true, the item is the whole event, and not its data alone. */
  whole: boolean | undefined;
  parse(json: string): Promise<unknown>;
}

/** Inflates an event. Its data is read as JSON if that fits the type, and otherwise as text. */
export async function inflateEvent(event: ServerEvent, { index, whole, parse }: EventReading) {
  const { data } = event;
  const readAs = (json: string) => parse(whole ? wholeJSON(event, json) : json);
  const asText = JSON.stringify(data);
  try {
    return await readAs(whole && !isJSONText(data) ? asText : data);
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    return readAs(asText).catch(() => {
      throw new MappingError(error.issues.map((issue) => movedTo([index], issue)));
    });
  }
}

/** Builds the JSON text of a whole event. The data is inserted unparsed, so that its numbers keep their digits. */
function wholeJSON({ event = 'message', id }: ServerEvent, data: string): string {
  return `${JSON.stringify({ event, id }).slice(0, -1)},"data":${data}}`;
}

function isJSONText(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
