import { type Converter, formsOfAll } from '../engine/converter.js';
import { formOf } from '../engine/form.js';
import { clip } from '../support/excerpt.js';
import { firstThatFits, memberThatReads } from './union-choice.js';

export function unionOf(parts: Converter[]): Converter {
  // A member that converts may claim a value first, so only those before it can be tested inline.
  const converting = parts.findIndex((part) => !part.inline || part.parts);
  const leading = converting < 0 ? parts : parts.slice(0, converting);
  const union: Converter = {
    kind: 'union',
    choice: true,
    expected: clip([...new Set(parts.map((part) => part.expected))].join(' or '), 400),
    parts,
    inline: leading.map((part) => part.inline).join(' || ') || undefined,
    is: (value) => parts.some((part) => part.is(value)),
    forms: (mode) => formsOfAll(parts, mode),
    inflater: (scope) => firstThatFits(union, 'inflater', scope),
    deflater: (scope) => firstThatFits(union, 'deflater', scope),

    choose(json, scope, run, depth = 0) {
      if (run) return memberThatReads(union, json, scope, run, depth);
      const [only, other] = parts.filter((part) => part.forms(scope.mode) & formOf(json));
      return only && !other ? { type: only, scope } : undefined;
    },
  };
  return union;
}
