import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { mappingError } from '../support/errors.js';

export type ServerEvent = EventSourceMessage;

/**
 * Splits text into server-sent events, as the HTML standard says. eventsource-parser does the parsing, but
 * forgets an `id` at each blank line, and says nothing of a block with no data. So each block is given
 * one more line of data, which makes the parser report it.
 */
export class EventParser {
  private readonly blocks: ServerEvent[] = [];
  private readonly parser: ReturnType<typeof createParser>;
  private lastId: string | undefined;
  /** The last character so far. */
  private last = '\n';

  constructor(max: number) {
    const tooLong = `an event is longer than ${max} bytes (maxBytes)`;
    this.parser = createParser({
      maxBufferSize: max,
      onEvent: (block) => this.blocks.push(block),
      onError({ type }) {
        if (type === 'max-buffer-size-exceeded')
          throw mappingError('limit', tooLong, { reason: 'maxBytes', max });
      },
    });
  }

  /** Adds text, and returns the events that it completes. */
  push(text: string): ServerEvent[] {
    // Prefix the last character, so that a line end or a blank line that spans two chunks is seen whole.
    const lines = (this.last + text).replace(/\r\n?/g, '\n');
    this.last = text.at(-1) ?? this.last;
    this.parser.feed(lines.replace(/(?<=\n)\n/g, 'data:\n\n').slice(1));
    return this.blocks.splice(0).flatMap(({ id = this.lastId, event, data }) => {
      this.lastId = id || undefined;
      return data === '' ? [] : { id: this.lastId, event, data: data.slice(0, -1) };
    });
  }

  /** Returns the incomplete event at the end of the text, if there is one. */
  unfinished(): ServerEvent | undefined {
    return this.push('\n\n')[0];
  }
}
