import type { Mode, Scope } from '../../engine/converter.js';
import { offersConstructorField } from '../../engine/fast/constructor-fields.js';
import { convertCode } from '../../engine/fast/flat.js';
import { entriesCode, generateStep, mayCompile, quoted } from '../../engine/fast/generate.js';
import { onlyKeysTest } from '../../engine/fast/known-keys.js';
import { memory } from '../../engine/memory.js';
import type { Step } from '../../engine/step.js';
import { type Dict, isBuiltInKey } from '../../support/objects.js';
import { contentScope, type Envelope, mayLackContent } from '../tags/cases.js';

declare module '../../engine/services.js' {
  interface Services {
    compileEnvelopeInflater: typeof compileEnvelopeInflater;
    compileEnvelopeDeflater: typeof compileEnvelopeDeflater;
  }
}

const canCompile = (envelope: Envelope, mode: Mode) =>
  mayCompile(mode) &&
  !isBuiltInKey(envelope.contentKey) &&
  !mayLackContent(envelope, mode) &&
  !offersConstructorField(envelope, mode);

interface InflateSteps {
  /** The content's inflater. */
  inflate: Step;
  general: Step;
  /** True if an envelope with any other key must go to `general`. */
  isClosed: boolean;
}

/** Compiles the inflater for an envelope that has only its tags and its content. Any other goes to `general`. */
export function compileEnvelopeInflater(
  envelope: Envelope,
  { mode, tags = [] }: Scope,
  { inflate, general, isClosed }: InflateSteps,
): Step | undefined {
  if (!canCompile(envelope, mode)) return undefined;
  const key = quoted(envelope.contentKey);
  const wholeKeys = tags.flatMap((tag) => (tag.length === 1 ? (tag[0] as string) : []));
  const values: Dict = {
    general,
    hasNoOther: isClosed && onlyKeysTest([envelope.contentKey, ...wholeKeys], mode),
  };
  const convert = convertCode(inflate, 'inflate', [key], 'parent', values);
  return generateStep(
    values,
    `x = value[${key}];
    if (x?.constructor !== Object ${isClosed ? '|| !hasNoOther(value)' : ''}) return general(value, run, depth, parent);
    return ${convert};`,
  );
}

/** Compiles a deflater that writes the tags in `leading`, then the content. A value with a memory goes to `general`. */
export function compileEnvelopeDeflater(
  envelope: Envelope,
  scope: Scope,
  leading: Dict,
  general: Step,
): Step | undefined {
  if (!canCompile(envelope, scope.mode)) return undefined;
  const key = quoted(envelope.contentKey);
  const values: Dict = { general, MEMORY: memory.key };
  const deflate = envelope.parts[0].deflater(contentScope(scope));
  const convert = convertCode(deflate, 'deflate', [key], 'parent', values);
  const entries = [entriesCode(leading), `${key}: x`].filter(Boolean);
  return generateStep(
    values,
    `if (value[MEMORY]) return general(value, run, depth);
    x = value;
    return typeof ${convert} === "object" ? { ${entries.join()} } : x;`,
  );
}
