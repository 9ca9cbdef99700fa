import { type Run, runExtra } from '../engine/run.js';
import { isObject } from '../support/objects.js';
import { Spelled } from '../support/spelled.js';
import { exactNumber, isTooLong } from './decimal-text.js';

/** A number's digits, or a container of those that lie within a value. */
export type Digits = Spelled | undefined | Digits[] | { [key: string]: Digits };

/**
 * The digits of a text's bare numbers, where a double does not print them. They lie in a tree beside
 * the JSON and not in it, so that every type but a decimal still meets a plain number.
 */
export class BareNumbers {
  private json: unknown;
  private digits: Digits;
  private rounded: Map<unknown, string | undefined> | undefined;

  /** `rootDepth` is the depth at which the text's own root is inflated. */
  constructor(private readonly rootDepth: number) {}

  keep(json: unknown, digits: Digits): void {
    this.json = json;
    this.digits = digits;
  }

  /** The digits of `value`, which lies at `depth`. */
  find(value: unknown, run: Run, depth: number): string | undefined {
    if (typeof value !== 'number' || !this.digits) return undefined;
    const found = this.at(this.digits, run, depth);
    if (found instanceof Spelled && found.value === value) return found.text;
    if (this.at(this.json, run, depth) === value) return undefined;
    // A coercion has moved it here.
    return (this.rounded ??= roundedIn(this.digits, new Map())).get(value);
  }

  private at(root: unknown, { path }: Run, depth: number): unknown {
    let found = root;
    for (let index = this.rootDepth; index < depth; index++) {
      if (!isObject(found)) return undefined;
      found = found[path[index]!];
    }
    return found;
  }
}

/** For each double that has lost digits: those digits, unless several numbers have come to it. */
function roundedIn(digits: Digits, found: Map<unknown, string | undefined>) {
  if (!(digits instanceof Spelled)) {
    for (const inner of Object.values(digits ?? {})) roundedIn(inner, found);
  } else if (!isTooLong(digits.text) && exactNumber(digits.text) === undefined) {
    const isAnother = found.has(digits.value) && found.get(digits.value) !== digits.text;
    found.set(digits.value, isAnother ? undefined : digits.text);
  }
  return found;
}

/** On the settings of one call, where a lazy field still finds them. */
export const bareNumbers = /* @__PURE__ */ runExtra<BareNumbers>();
