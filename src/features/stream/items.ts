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
import { appendLineNumber, joinAsArray, type Item } from './splitter.js';

/** Parses an item's text, or throws a syntax error with its position and path. */
export function parseItem({ text, index, start }: Item, at: Readonly<Path>): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxError(text, start(), [...at, index]);
  }
}

/**
 * Parses and inflates each item. Paths in issues start at the stream's root, for lazy fields too.
 */
export class ItemReader {
  /** True if the type has asynchronous rules, so that `read` returns promises. */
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
   * Parses a batch of array elements in one call, which is faster. Returns `[]` if they must be
   * parsed one by one: if one is invalid, if the type needs each item's digits, and for lines or a
   * sequence, where two invalid items could join into a valid one.
   */
  parseTogether(items: Item[]): unknown[] {
    if (items[0]!.line || items[0]!.isAlone || needsDigits(this.root)) return [];
    const text = joinAsArray(items);
    try {
      return parseExactly(text, this.settings) as unknown[];
    } catch {
      return [];
    }
  }

  /** Inflates an item. `parsed` is its JSON from `parseTogether`, or undefined to parse it here. */
  read(item: Item, parsed: unknown): unknown {
    const { root, at } = this;
    const settings = settingsForText(root, this.settings, at.length + 1);
    const json = parsed ?? this.parse(item, settings);
    this.index = item.index;
    try {
      if (!this.mustAwait) return inflate(root, json, settings);
      return inflateAsync(root, json, settings).catch((error: unknown) => {
        throw this.addItemLocation(error, item);
      });
    } catch (error) {
      throw this.addItemLocation(error, item);
    }
  }

  private parse(item: Item, settings: Settings): unknown {
    try {
      return parseExactly(item.text, settings);
    } catch (error) {
      if (!(error instanceof MappingError)) parseItem(item, this.at);
      throw this.addItemLocation(prefixIssuePaths([...this.at, item.index], error), item);
    }
  }

  /**
   * Returns the error with the item's line added to each issue, and its path to an issue that has
   * none, such as that of `maxIssues`.
   */
  private addItemLocation(error: unknown, { index, line }: Item): unknown {
    if (!(error instanceof MappingError)) return error;
    for (const issue of error.issues) {
      if (issue.path.length === 0) issue.path.push(...this.at, index);
      if (line) addDetails(issue, { line });
      if (!isWorded(issue))
        Object.assign(issue, { message: appendLineNumber(issue.message, line) });
    }
    return new MappingError(error.issues);
  }
}

/** Prepends `path` to the paths of a `MappingError`'s issues. Returns any other error unchanged. */
export function prefixIssuePaths(path: Path, error: unknown): unknown {
  if (!(error instanceof MappingError)) return error;
  for (const issue of error.issues) issue.path.unshift(...path);
  return new MappingError(error.issues);
}
