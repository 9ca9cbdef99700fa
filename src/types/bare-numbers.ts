import { type Run, runExtra } from '../engine/run.js';

/**
 * The digits of a text's bare numbers, by path, where a double does not print them. They lie beside
 * the JSON and not in it, so that every type but a decimal still meets a plain number.
 */
export class BareNumbers {
  private readonly digits = new Map<string, string>();

  /** `rootDepth` is the depth at which the text's own root is inflated. */
  constructor(private readonly rootDepth: number) {}

  /** `run` is the parser's. */
  add(digits: string, run: Run, depth: number): void {
    this.digits.set(placeOf(run, 0, depth), digits);
  }

  /** The digits of `value`, unless a coercion has put it in the place of the text's number. */
  find(value: unknown, run: Run, depth: number): string | undefined {
    if (typeof value !== 'number' || this.digits.size === 0) return undefined;
    const digits = this.digits.get(placeOf(run, this.rootDepth, depth));
    return Number(digits) === value ? digits : undefined;
  }
}

const placeOf = ({ path }: Run, from: number, to: number) =>
  JSON.stringify(path.slice(from, to).map(String));

/** On the settings of one call, where a lazy field still finds them. */
export const bareNumbers = /* @__PURE__ */ runExtra<BareNumbers>();
