import { inflateAsync } from '../calls/awaiting.js';
import { resultOf } from '../calls/perform.js';
import { rootInflater, rootOf } from '../calls/root.js';
import type { Settings } from '../calls/settings.js';
import { closeSourceOnExit } from '../features/stream/closing.js';
import { ItemReader } from '../features/stream/items.js';
import { LineSplitter } from '../features/stream/line-splitter.js';
import { SequenceSplitter } from '../features/stream/sequence-splitter.js';
import { openChunkSource } from '../features/stream/sources.js';
import { splitIntoBatches } from '../features/stream/splitter.js';
import { settingsForText } from '../features/text/decimals.js';
import { parseJSON } from '../features/text/parse.js';
import { MappingError } from '../support/errors.js';
import type { TypeLike } from '../types/public.js';
import { resolve } from '../types/resolve.js';
import { eventsIn, inflateEvent } from './events.js';
import { BadText, type Failures, LostConnection } from './failures.js';
import { fileNameOf } from './file-name.js';
import { isStreamFormat } from './media-types.js';
import type { Content, Contents, Operation } from './operation.js';
import type { Exchange } from './redirects.js';
import { byteChunksOf, readBytes, decodeBody } from './reply-bytes.js';

const MEDIA_TYPES = {
  json: 'application/json',
  text: 'text/plain, */*;q=0.1',
  bytes: '*/*',
  lines: 'application/jsonl, application/x-ndjson, */*;q=0.1',
  sequence: 'application/json-seq',
  events: 'text/event-stream',
};

/** Builds the `Accept` header for an endpoint's replies. */
export function acceptHeaderOf({ replies }: Operation): string {
  const types = Object.values(replies).flatMap((each) =>
    each ? (each.mediaType ?? MEDIA_TYPES[each.format]) : [],
  );
  return [...new Set(types)].join(', ') || '*/*';
}

/** Looks up the reply for a status or for its range. Undefined if neither is listed. */
function contentForStatus(contents: Contents, status: number): Content | null | undefined {
  return contents[status in contents ? status : `${Math.floor(status / 100)}XX`];
}

/** Returns the reply to assume for a 2xx that is not listed. A server may answer 201 where its document says 200. */
function usualContentOf(replies: Contents): Content | null {
  if (replies.default !== undefined) return replies.default;
  return Object.entries(replies).find(([status, each]) => each && status[0] === '2')?.[1] ?? null;
}

/** Returns the settings for reading replies. */
export const settingsForReplies = (settings: Settings, tolerant: boolean): Settings => ({
  ...settings,
  mode: settings.mode.during({ isReply: true, tolerant }),
  spare: undefined,
});

/** Throws if the type of the usual reply is badly defined, so that this is known before a write is sent. */
export function checkReplyType({ replies }: Operation, { mode }: Settings): void {
  const content = usualContentOf(replies);
  if (content && content.format !== 'text' && content.format !== 'bytes')
    rootInflater(rootOf(content.type, mode));
}

/** Parses JSON text, and inflates it as `type`. */
function inflateJSON(type: TypeLike, text: string | Uint8Array, given: Settings): Promise<unknown> {
  const root = rootOf(type, given.mode);
  const settings = settingsForText(root, given);
  return inflateAsync(root, parseJSON(text, settings), settings);
}

/** The options for reading one call's reply. */
interface Reading {
  /** The result of `settingsForReplies`. */
  settings: Settings;
  tolerant: boolean;
  failures: Failures;
}

/** Reads one reply. */
export class ReplyReader {
  private readonly response: Response;
  private readonly mediaType: string;
  private readonly settings: Settings;

  constructor(
    private readonly exchange: Exchange,
    private readonly reading: Reading,
  ) {
    const { settings, failures } = reading;
    this.response = exchange.response;
    this.mediaType = this.response.headers.get('content-type') ?? '';
    this.settings = {
      ...settings,
      onWarning: (issue) => failures.warn(issue, settings.onWarning),
    };
  }

  /** Returns the reply's data. It throws an `ApiError` for a status that is neither 2xx nor listed. */
  async read({ replies, errors }: Operation): Promise<unknown> {
    const { response } = this;
    const listed = contentForStatus(replies, response.status);
    if (listed === undefined && !response.ok) throw await this.apiError(errors);
    const content = listed === undefined ? usualContentOf(replies) : listed;
    if (!content) return undefined;
    try {
      if (isStreamFormat(content.format)) return this.readStream(content);
      const bytes = await readBytes(response, this.settings.maxBytes);
      return await this.inflate(bytes, (settings) => this.readWhole(content, bytes, settings));
    } catch (error) {
      throw this.callErrorFor(error);
    }
  }

  /** Converts an error from receiving the body into the one that the call throws. */
  private callErrorFor(error: unknown): unknown {
    const body = error instanceof BadText ? this.parseRaw(error.text) : undefined;
    return this.reading.failures.ofReply(error, this.response, { body });
  }

  /** Runs `work` on a body or an item. If it fails, the error holds `source`, and says whether `tolerant` would help. */
  private async inflate(source: string | Uint8Array, work: (settings: Settings) => unknown) {
    try {
      return await work(this.settings);
    } catch (error) {
      const { tolerant, failures } = this.reading;
      const isTolerable =
        !tolerant && error instanceof MappingError && (await this.tolerates(work));
      throw failures.ofReply(error, this.response, { body: this.parseRaw(source), isTolerable });
    }
  }

  /** True if `work` succeeds under `tolerant`. */
  private async tolerates(work: (settings: Settings) => unknown): Promise<boolean> {
    try {
      await work({ ...settingsForReplies(this.reading.settings, true), onWarning() {} });
      return true;
    } catch {
      return false;
    }
  }

  /** Parses text as JSON, or else returns it as it is. Undefined if it is empty. */
  private parseRaw(source: string | Uint8Array): unknown {
    const text = typeof source === 'string' ? source : decodeBody(source, this.mediaType);
    const json = resultOf(() => parseJSON(text, this.settings));
    return json.ok ? json.value : text || undefined;
  }

  /** Decodes a complete body, by its declared format and type. */
  private readWhole({ format, type }: Content, bytes: Uint8Array<ArrayBuffer>, settings: Settings) {
    const { mediaType } = this;
    if (format === 'bytes') return this.readBinary(type, bytes);
    // A string that is not labelled as JSON is text: frameworks send a handler's string without quotes.
    const isText =
      format === 'text' || (resolve(type).kind === 'string' && !/json/i.test(mediaType));
    if (isText) return decodeBody(bytes, mediaType);
    if (resolve(type).anything && this.isOtherThanJSON(bytes))
      return /^text\//i.test(mediaType)
        ? decodeBody(bytes, mediaType)
        : this.readBinary(File, bytes);
    return inflateJSON(type, bytes, settings);
  }

  /**
   * True if the body is labelled as something else than JSON, and is no JSON. FastAPI declares each
   * download as JSON of any shape. A page of HTML does not count, since a proxy may have sent it.
   */
  private isOtherThanJSON(bytes: Uint8Array): boolean {
    if (!this.mediaType || /json|html/i.test(this.mediaType)) return false;
    return !resultOf(() => parseJSON(bytes, this.settings)).ok;
  }

  /** Wraps a body as the `Uint8Array`, the `File` or the `Blob` that `type` asks for. */
  private readBinary(type: TypeLike, bytes: Uint8Array<ArrayBuffer>): Uint8Array | Blob {
    if (resolve(type).kind === 'bytes') return bytes;
    const options = { type: this.mediaType };
    return (type as { name?: string }).name === 'File'
      ? new File([bytes], fileNameOf(this.response, this.exchange.request.url), options)
      : new Blob([bytes], options);
  }

  /** Builds the `ApiError`. Its body is an instance if the type for its status fits. */
  private async apiError(errors: Contents): Promise<unknown> {
    const { response } = this;
    const { settings, failures } = this.reading;
    const listed = contentForStatus(errors, response.status);
    const content = listed === undefined ? errors.default : listed;
    const bytes = await readBytes(response, settings.maxBytes).catch((error: unknown) => {
      // A body that is cut off is ignored, since the status matters more. An abort is still thrown.
      if (error instanceof LostConnection && failures.abortReasonOf(error.cause))
        throw failures.abortReasonOf(error.cause);
      return new Uint8Array();
    });
    const raw = this.parseRaw(bytes);
    let body = raw;
    try {
      // An error's body is read strictly, since under `tolerant` nearly any object would fit its class.
      const strict = { ...this.settings, mode: settingsForReplies(settings, false).mode };
      if (content && bytes.length > 0) body = await this.readWhole(content, bytes, strict);
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
    }
    return failures.ofStatus(
      response,
      { body, raw },
      decodeBody(bytes, this.mediaType).slice(0, 2000),
    );
  }

  /** Returns the items of a streamed body. Leaving the loop closes the connection. */
  private readStream(content: Content): AsyncGenerator<unknown> {
    const { response } = this;
    const source = openChunkSource(response);
    const chunks = byteChunksOf(source.items);
    const items =
      content.format === 'events'
        ? this.readEvents(content, chunks)
        : this.readRecords(content, chunks);

    const toCallError = (error: unknown) => this.callErrorFor(error);
    async function* readItems(): AsyncGenerator<unknown, void, undefined> {
      try {
        yield* items;
      } catch (error) {
        throw toCallError(error);
      } finally {
        source.close();
      }
    }
    return closeSourceOnExit(readItems(), source);
  }

  /** Yields the items of JSON Lines or of a JSON sequence. */
  private async *readRecords({ format, type }: Content, chunks: AsyncIterable<Uint8Array>) {
    const readerFor = (settings: Settings) =>
      new ItemReader(rootOf(type, settings.mode), [], settings);
    const usual = readerFor(this.settings);
    const splitter = new (format === 'lines' ? LineSplitter : SequenceSplitter)(
      this.settings.maxBytes,
    );
    for await (const batch of splitIntoBatches(chunks, splitter)) {
      for (const item of batch)
        yield await this.inflate(item.text, (settings) =>
          (settings === this.settings ? usual : readerFor(settings)).read(item, undefined),
        );
    }
  }

  /** Yields the items of a stream of server-sent events. */
  private async *readEvents({ type, whole }: Content, chunks: AsyncIterable<Uint8Array>) {
    const isText = resolve(type).kind === 'string';
    let index = 0;
    for await (const event of eventsIn(this.response, chunks, this.settings.maxBytes)) {
      // Skip an event with no data, which only keeps the connection alive.
      if (event.data === '' && !isText && !whole) continue;
      const inflateItem = (settings: Settings) =>
        inflateEvent(event, { index, whole, parse: (json) => inflateJSON(type, json, settings) });
      yield isText ? event.data : await this.inflate(event.data, inflateItem);
      index++;
    }
  }
}
