import { inflateAsync } from '../../calls/awaiting.js';
import { inflate } from '../../calls/inflate.js';
import { type Root, rootInflater } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import type { Step } from '../../engine/step.js';
import { addDetails, MappingError, type Path } from '../../support/errors.js';
import { isWorded } from '../../support/wording.js';
import { needsDigits, settingsForText } from '../text/decimals.js';
import { parseExactly } from '../text/exact-numbers.js';
import { syntaxError } from '../text/syntax.js';
import { arrayText, type Item, onLine } from './splitter.js';

export function parseItem({ text, index, start }: Item, at: Readonly<Path>): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxError(text, start(), [...at, index]);
  }
}

/** Makes the value of each item. Paths start at the stream's root, those of lazy fields too. */
export class ItemReader {
  /** The type has asynchronous rules, so `read` gives promises. */
  readonly mustAwait: boolean;
  private readonly root: Root;
  private index = 0;

  constructor(
    root: Root,
    private readonly at: Readonly<Path>,
    private readonly settings: Settings,
  ) {
    const step = rootInflater(root);
    const inflateInPlace: Step = (value, run) => {
      run.path[run.enter(0, at)] = this.index;
      return step(value, run, at.length + 1);
    };
    this.root = { ...root, inflate: inflateInPlace };
    this.mustAwait = !!root.mustAwait;
  }

  /**
   * An array's items in one call of the parser, which is quicker. Gives none if one is bad, nor for
   * lines or a sequence, where two bad ones could make a good one, nor where each item needs its own digits.
   */
  parseTogether(items: Item[]): unknown[] {
    if (items[0]!.line || items[0]!.isAlone || needsDigits(this.root)) return [];
    const text = arrayText(items);
    try {
      return parseExactly(text, this.settings) as unknown[];
    } catch {
      return [];
    }
  }

  read(item: Item, parsed: unknown): unknown {
    const { root, at } = this;
    const settings = settingsForText(root, this.settings, at.length + 1);
    const json = parsed ?? this.parse(item, settings);
    this.index = item.index;
    try {
      if (!this.mustAwait) return inflate(root, json, settings);
      return inflateAsync(root, json, settings).catch((error: unknown) => {
        throw this.located(error, item);
      });
    } catch (error) {
      throw this.located(error, item);
    }
  }

  private parse(item: Item, settings: Settings): unknown {
    try {
      return parseExactly(item.text, settings);
    } catch (error) {
      if (!(error instanceof MappingError)) parseItem(item, this.at);
      throw this.located(within([...this.at, item.index], error), item);
    }
  }

  /** Adds the item's line, and gives its path to an issue that has none, as that of `maxIssues`. */
  private located(error: unknown, { index, line }: Item): unknown {
    if (!(error instanceof MappingError)) return error;
    for (const issue of error.issues) {
      if (issue.path.length === 0) issue.path.push(...this.at, index);
      if (line) addDetails(issue, { line });
      if (!isWorded(issue)) Object.assign(issue, { message: onLine(issue.message, line) });
    }
    return new MappingError(error.issues);
  }
}

/** The error of a value, as that of the document in which it lies at `path`. */
export function within(path: Path, error: unknown): unknown {
  if (!(error instanceof MappingError)) return error;
  for (const issue of error.issues) issue.path.unshift(...path);
  return new MappingError(error.issues);
}
