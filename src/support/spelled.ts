/** A number that JSON text is to spell otherwise than printing its value would. */
export class Spelled {
  constructor(
    readonly text: string,
    /** What stands for it where the result is not text. */
    readonly value: unknown = Number(text),
  ) {}

  toJSON(): unknown {
    return this.value;
  }
}

export const unspelled = (json: unknown): unknown => (json instanceof Spelled ? json.value : json);
