import { type Run, runExtra } from '../engine/run.js';
import { type Dict, isObject } from '../support/objects.js';
import { Spelled } from '../support/spelled.js';

/** A number's digits, or a container of those that lie within a value. */
export type Digits = Spelled | undefined | Digits[] | { [key: string]: Digits };

/**
 * The digits of a text's bare numbers, where a double does not print them. They lie in a tree beside
 * the JSON and not in it, so that every type but a decimal still meets a plain number.
 */
export class BareNumbers {
  private digits: Digits;

  /** `rootDepth` is the depth at which the text's own root is inflated. */
  constructor(private readonly rootDepth: number) {}

  keep(digits: Digits): void {
    this.digits = digits;
  }

  /** The digits of `value`, unless a coercion has put it in the place of the text's number. */
  find(value: unknown, { path }: Run, depth: number): string | undefined {
    if (typeof value !== 'number') return undefined;
    let found: unknown = this.digits;
    for (let index = this.rootDepth; index < depth; index++) {
      if (!isObject(found)) return undefined;
      found = (found as Dict)[path[index]!];
    }
    return found instanceof Spelled && found.value === value ? found.text : undefined;
  }
}

/** On the settings of one call, where a lazy field still finds them. */
export const bareNumbers = /* @__PURE__ */ runExtra<BareNumbers>();
