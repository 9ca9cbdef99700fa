import { listOf, quote } from '../support/excerpt.js';
import { type Dict, get, hasFields, isObject, isPlain, prototypeOf } from '../support/objects.js';
import {
  type Converter,
  FAIL,
  Form,
  type Mode,
  narrow,
  type Scope,
  type Step,
} from './converter.js';
import { enumOf } from './enums.js';
import { memory } from './memory.js';
import type { Run } from './run.js';

export function tagged(
  tag: string,
  cases: Map<string, Converter>,
  fallback?: Converter,
): Converter {
  const names = [...cases.keys()];
  const parts = [...cases.values(), ...(fallback ? [fallback] : [])];
  const expected = `an object with the tag ${quote(tag)}`;
  const is = (value: unknown) => parts.some((part) => part.is(value));
  const namesOf = (part: Converter) =>
    names.filter((name) => cases.get(name)!.target === part.target);
  const caseOf = (name: unknown) => (isObject(name) ? undefined : cases.get(String(name)));
  const tagField = (part: Converter, mode: Mode) =>
    narrow(part, undefined, mode).members?.find(({ name }) => name === tag);

  /** The tag of an object that is keyed by property names. */
  const tagByKey = (value: Dict, mode: Mode) =>
    get(value, tag) ??
    parts.map((part) => get(value, tagField(part, mode)?.key ?? tag)).find((name) => name != null);

  /** The class of a plain copy that has no tag, if just one has a field for each of its keys. */
  function onlyFit(copy: Dict, mode: Mode): Converter | undefined {
    const keys = Object.keys(copy).filter((key) => copy[key] !== undefined);
    const fits = parts.filter((part) => {
      const { members = [] } = narrow(part, undefined, mode);
      return keys.every((key) => members.some((member) => member.key === key));
    });
    return fits.every(({ target }) => target === fits[0]!.target) ? fits[0] : undefined;
  }

  function refuseTag(name: unknown, run: Run, depth: number) {
    const known = `one of ${listOf(names)}`;
    run.path[depth] = tag;
    return name === undefined
      ? run.fail(depth + 1, 'missing', `expected ${known}, but the key is missing`)
      : run.mismatch(depth + 1, known, name, false, 'unknown_tag');
  }

  const stepsOf = (make: (part: Converter) => Step) => new Map(parts.map((p) => [p, make(p)]));

  function inflater(scope: Scope): Step {
    const { mode } = scope;
    const steps = stepsOf((part) => {
      const inflate = part.inflater({ ...scope, tag });
      if (tagField(part, mode)) return inflate;
      const implied = part !== fallback && namesOf(part).length === 1;
      return (value, run, depth, parent) => {
        const self = inflate(value, run, depth, parent);
        const name = get(value as Dict, tag);
        // Where neither a field nor the class itself tells the tag, the instance must remember it.
        if (isObject(self) && name !== undefined && !(implied && typeof name === 'string')) {
          const kept = memory.get(self) ?? memory.set(self, { source: {} });
          if (!kept.baseline) kept.source = { [tag]: name, ...kept.source };
        }
        return self;
      };
    });
    return (value, run, depth, parent) => {
      if (!isPlain(value)) {
        if (is(value)) return value;
        if (!hasFields(value)) return run.mismatch(depth, expected, value);
      }
      const name = mode.byKey ? tagByKey(value, mode) : get(value, tag);
      const part = caseOf(name) ?? (isObject(name) ? undefined : fallback);
      return part ? steps.get(part)!(value, run, depth, parent) : refuseTag(name, run, depth);
    };
  }

  function deflater(scope: Scope): Step {
    const steps = stepsOf((part) => part.deflater({ ...scope, tag }));
    const byPrototype = new Map(parts.map((part) => [part.target!.prototype as unknown, part]));
    const defaultNames = new Map(parts.map((part) => [part, namesOf(part)[0]]));
    return (value, run, depth) => {
      if (!isObject(value)) return run.mismatch(depth, expected, value);
      let prototype = prototypeOf(value);
      while (prototype && !byPrototype.has(prototype)) prototype = prototypeOf(prototype);
      const given = prototype ? undefined : tagByKey(value, scope.mode);
      const part =
        byPrototype.get(prototype) ??
        (given === undefined ? onlyFit(value, scope.mode) : (caseOf(given) ?? fallback));
      if (!part) return refuseTag(given, run, depth);
      const json = steps.get(part)!(value, run, depth);
      const name =
        given ?? (part === fallback && memory.get(value) ? undefined : defaultNames.get(part));
      if (json === FAIL || name === undefined || get(json as Dict, tag) !== undefined) return json;
      return { [tag]: name, ...(json as Dict) };
    };
  }

  return {
    kind: 'tagged',
    tag,
    expected,
    parts,
    is,
    forms: () => Form.object,
    inflater,
    deflater,
    schema(scope) {
      const branch = (part: Converter, name: Dict, required?: string[]) => ({
        type: 'object',
        properties: { [tag]: name },
        ...(required && { required }),
        allOf: [part.schema({ ...scope, tag })],
      });
      // A key such as 1 or true stands for the number or the boolean as well.
      const tags = (list: string[]) =>
        enumOf(
          list.flatMap((name) =>
            /^(-?[1-9]\d*|0|true|false)$/.test(name) ? [name, JSON.parse(name)] : name,
          ),
        ).schema(scope);
      const oneOf = [...cases].map(([name, part]) => branch(part, tags([name]), [tag]));
      if (fallback) oneOf.push(branch(fallback, { not: tags(names) }));
      return { oneOf };
    },
    inner: (json) => (isPlain(json) ? caseOf(get(json, tag)) : undefined),
  };
}
