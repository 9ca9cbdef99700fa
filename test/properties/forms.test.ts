import { Mapper, MappingError } from 'embody';
import { outline } from '../support/outline';
import { expectEnough } from '../support/seeds';
import { forAll, mutated } from './shapes';

/** The inputs that a page would have for a document: `a[0][b]=1`. */
function inputsOf(json: unknown, name?: string): [string, string][] {
  if (typeof json !== 'object' || json === null) return [[name ?? '', String(json ?? '')]];
  return Object.entries(json).flatMap(([key, item]) =>
    inputsOf(item, name === undefined ? key : `${name}[${key}]`),
  );
}

test('any form gives a valid instance or a MappingError, the same compiled and walked', () => {
  const outcomes = { ok: 0, refused: 0 };
  forAll(
    { loose: true, functions: true },
    mutated,
    (shape, json) => {
      const form = new URLSearchParams(inputsOf(json));
      const [compiled, walked] = [true, false].map((compile) => {
        let value;
        try {
          value = Mapper.force(Mapper.fromForm(shape.type, form, { compile }));
        } catch (error) {
          if (!(error instanceof MappingError)) throw error;
          outcomes.refused++;
          return error.issues;
        }
        outcomes.ok++;
        // Deflating checks every value against its type.
        return [outline(value), Mapper.stringify(value)];
      });
      expect(compiled).toEqual(walked);
    },
    50,
  );
  expectEnough(Math.min(outcomes.ok, outcomes.refused), 40);
});
