import { inflateAsync } from '../calls/awaiting.js';
import { resultOf } from '../calls/perform.js';
import { rootOf } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import { closingAtOnce } from '../features/stream/closing.js';
import { readStream } from '../features/stream/read.js';
import { chunksOf } from '../features/stream/sources.js';
import { settingsForText } from '../features/text/decimals.js';
import { type Bytes, bytesOf } from '../features/text/decode.js';
import { parseJSON } from '../features/text/parse.js';
import { MappingError, mappingError } from '../support/errors.js';
import type { TypeLike } from '../types/public.js';
import { resolve } from '../types/resolve.js';
import type { Failures } from './errors.js';
import { eventsIn } from './events.js';
import type { Content, Contents, Operation } from './operation.js';

const MEDIA_TYPES = {
  json: 'application/json',
  text: 'text/plain, */*;q=0.1',
  bytes: '*/*',
  lines: 'application/jsonl, application/x-ndjson, */*;q=0.1',
  events: 'text/event-stream',
};

/** The `Accept` header for an endpoint's replies. */
export function acceptedBy({ replies }: Operation): string {
  const types = Object.values(replies).flatMap((each) =>
    each ? (each.mediaType ?? MEDIA_TYPES[each.format]) : [],
  );
  return [...new Set(types)].join(', ') || '*/*';
}

function contentFor(contents: Contents, status: number): Content | null | undefined {
  const key = [status, `${Math.floor(status / 100)}XX`, 'default'].find((each) => each in contents);
  return key === undefined ? undefined : contents[key];
}

/** Reads one reply. */
export class ReplyReader {
  constructor(
    private readonly response: Response,
    private readonly settings: Settings,
    private readonly failures: Failures,
  ) {}

  /** What the endpoint gives for this reply. It throws an `ApiError` unless the status is 2xx. */
  async read({ replies, errors }: Operation): Promise<unknown> {
    const { response } = this;
    if (!response.ok) throw await this.error(contentFor(errors, response.status));
    const declared = contentFor(replies, response.status);
    // A server may answer 201 where its document says 200.
    const content = declared === undefined ? Object.values(replies).find(Boolean) : declared;
    if (!content) return undefined;
    if (content.format === 'lines' || content.format === 'events') return this.items(content);
    try {
      return await this.whole(content, await this.bytes());
    } catch (error) {
      throw this.failures.ofReply(error, response);
    }
  }

  private async whole({ format, type }: Content, bytes: Uint8Array<ArrayBuffer>): Promise<unknown> {
    const mediaType = this.response.headers.get('content-type') ?? '';
    const { kind } = resolve(type);
    if (format === 'bytes')
      return kind === 'bytes' ? bytes : new Blob([bytes], { type: mediaType });
    // Frameworks send a string that a handler returns as it is, and not in quotes.
    const isText = format === 'text' || (kind === 'string' && !/json/i.test(mediaType));
    return isText ? textOf(bytes, mediaType) : this.parse(type, bytes);
  }

  private parse(type: TypeLike, text: string | Uint8Array): Promise<unknown> {
    const root = rootOf(type, this.settings.mode);
    const settings = settingsForText(root, this.settings);
    return inflateAsync(root, parseJSON(text, settings), settings);
  }

  private async error(content: Content | null | undefined): Promise<unknown> {
    const { response, settings } = this;
    const bytes = await this.bytes().catch((error: unknown) => {
      // The status says more than that its body was cut off, but an abort is the caller's own doing.
      if (/^(?:Abort|Timeout)Error$/.test((error as Error)?.name)) throw error;
      return new Uint8Array();
    });
    const text = textOf(bytes, response.headers.get('content-type') ?? '');
    const json = resultOf(() => parseJSON(text, settings));
    let body = json.ok ? json.value : text || undefined;
    try {
      if (content && bytes.length > 0) body = await this.whole(content, bytes);
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
    }
    return this.failures.ofStatus(response, body, text.slice(0, 2000));
  }

  private items({ format, type, whole }: Content): AsyncGenerator<unknown> {
    const { response, settings, failures } = this;
    const source = chunksOf(response);
    const chunks = this.guarded(source.items);
    const mediaType = response.headers.get('content-type') ?? '';
    const isText = resolve(type).kind === 'string';
    const parse = (text: string) => this.parse(type, text);

    async function* read(): AsyncGenerator<unknown, void, undefined> {
      try {
        yield* format === 'lines'
          ? readStream(type, chunks, { format }, settings)
          : eventsIn(chunks, { parse, whole, isText, mediaType }, settings);
      } catch (error) {
        throw failures.ofReply(error, response);
      } finally {
        source.close();
      }
    }
    return closingAtOnce(read(), source);
  }

  private async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    const { maxBytes: max } = this.settings;
    const chunks: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of this.guarded(chunksOf(this.response).items)) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > max)
        throw mappingError('limit', `the body is longer than ${max} bytes (maxBytes)`, {
          reason: 'maxBytes',
          max,
        });
    }
    const whole = new Uint8Array(length);
    chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
    return whole;
  }

  /** The chunks of the body as bytes, with a clear error if the connection is lost. */
  private async *guarded(
    chunks: Iterable<unknown> | AsyncIterable<unknown>,
  ): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of chunks)
        yield typeof chunk === 'string' ? new TextEncoder().encode(chunk) : bytesOf(chunk as Bytes);
    } catch (error) {
      throw this.failures.ofTransport(error, 'lost its connection during the reply');
    }
  }
}

function textOf(bytes: Uint8Array, mediaType: string): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(mediaType)?.[1]).decode(bytes);
  } catch {
    // The label is not known.
    return new TextDecoder().decode(bytes);
  }
}
