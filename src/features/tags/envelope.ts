import type { Converter, Mode, Scope } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { memory } from '../../engine/memory.js';
import { FAIL } from '../../engine/run.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import { type KeyEntry, KeyTable } from '../../metadata/key-table.js';
import { getAt, inCase, putAt, spelledIn } from '../../support/key-paths.js';
import { type Dict, isObject } from '../../support/objects.js';
import { addNotes } from '../../types/kept-keys.js';
import { copyJSON } from '../../types/tree-walker.js';
import { looseDeflater } from '../../types/unknown.js';
import { ANY_CASE } from '../ignore-case/any-case.js';
import { refuseDoubles } from '../ignore-case/doubles.js';
import { makeTableKeyHandler, type Policy, keyPolicyOf } from '../unknown-keys/handler.js';
import {
  caseRuleOf,
  contentPathOf,
  contentScope,
  type Envelope,
  mayLackContent,
  rememberedJSON,
} from './cases.js';

export function makeEnvelope(
  member: Converter,
  traits: Pick<Envelope, 'contentKey' | 'family' | 'isKeyed'>,
): Envelope {
  const envelope: Envelope = {
    ...traits,
    kind: 'envelope',
    expected: member.expected,
    parts: [member],
    is: member.is,
    forms: () => Form.object,
    inflater: (scope) => makeEnvelopeInflater(envelope, scope),
    deflater: (scope) => makeEnvelopeDeflater(envelope, scope),
    keyTable: (scope) => makeEnvelopeKeyTable(envelope, scope),
    element: (key) => (key === traits.contentKey ? member : undefined),
  };
  return envelope;
}

/** Returns an envelope's unknown-key policy: `error` for `t.keyed`, or else that of its class or the call. */
export function envelopePolicy({ isKeyed, parts: [{ target }] }: Envelope, mode: Mode): Policy {
  if (isKeyed) return 'error';
  return target ? keyPolicyOf(bindClass(target, mode)) : (mode.options.unknownKeys ?? 'ignore');
}

/** Records an envelope's keys on an instance, so that deflating writes them around it again. */
export function rememberEnvelope(envelope: Envelope, self: object, json: Dict, mode: Mode): void {
  const { family, isKeyed, contentKey } = envelope;
  const hasKey = !isKeyed || getAt(json, inCase([contentKey], ANY_CASE)) !== undefined;
  const kept = hasKey ? json : { ...json, [contentKey]: {} };
  const envelopes = new Map(memory.get(self)?.notes?.envelopes).set(family, kept);
  addNotes(self, mode, { envelopes });
}

/** Makes the key table of an envelope: its content, and the tags beside it. */
function makeEnvelopeKeyTable(envelope: Envelope, scope: Scope): KeyTable {
  const { mode, tags = [] } = scope;
  const reader = { type: envelope.parts[0], scope: contentScope(scope) };
  return new KeyTable([
    [contentPathOf(envelope, mode), { kind: 'content', reader }],
    ...tags.map((tag): KeyEntry => [inCase(tag, caseRuleOf(envelope, mode)), { kind: 'tag' }]),
  ]);
}

function makeEnvelopeInflater(envelope: Envelope, scope: Scope): Step {
  const { mode } = scope;
  const [member] = envelope.parts;
  const table = makeEnvelopeKeyTable(envelope, scope);
  const contentPath = contentPathOf(envelope, mode);
  const paths = table.entries.map(([name]) => name);
  const policy = envelopePolicy(envelope, mode);
  const message = envelope.isKeyed
    ? 'another key already names the class, and there may be only one'
    : 'there is no place for this key beside the tag and the content';
  const handleKeys = makeTableKeyHandler(table, policy, message);
  const inflate = member.inflater(contentScope(scope));
  const mayLack = mayLackContent(envelope, mode);
  const keepsAll = !!mode.options.lossless && !mode.options.byKey;

  const general: Step = (value, run, depth, parent) => {
    const json = value as Dict;
    const keys = spelledIn(json, contentPath);
    const given = getAt(json, keys);
    const content = mayLack ? (given ?? {}) : given;
    const inner = run.enter(depth, keys);
    const self =
      content === undefined ? run.missing(inner, member) : inflate(content, run, inner, parent);
    const isSingle = refuseDoubles(paths, json, run, depth);
    const others = handleKeys?.(json, run, depth);
    if (self === FAIL || others === FAIL || !isSingle) return FAIL;

    // The instance remembers the content itself, so a placeholder only keeps the key's position.
    const place = { [keys[0]!]: given && {} };
    const isSpare = mayLack && given !== undefined;
    const kept = keepsAll
      ? copyJSON({ ...json, ...place }, run, depth)
      : isSpare
        ? { ...place, ...others }
        : others;
    if (kept === FAIL) return FAIL;
    if (kept || rememberedJSON(envelope, self as object))
      rememberEnvelope(envelope, self as object, (kept ?? {}) as Dict, mode);
    return self;
  };
  const isClosed = policy !== 'ignore' || !!contentPath.anyCase;
  if (keepsAll) return general;
  return (
    services.compileEnvelopeInflater?.(envelope, scope, { inflate, general, isClosed }) ?? general
  );
}

function makeEnvelopeDeflater(envelope: Envelope, scope: Scope): Step {
  const { mode } = scope;
  const deflate = envelope.parts[0].deflater(contentScope(scope));
  const deflateKept = looseDeflater(mode, true);
  const contentPath = inCase([envelope.contentKey], ANY_CASE);
  const mayLack = mayLackContent(envelope, mode);
  return (value, run, depth) => {
    const kept = rememberedJSON(envelope, value as object);
    const json = kept ? deflateKept(kept, run, depth) : {};
    const content = deflate(value, run, run.enter(depth, contentPath));
    if (json === FAIL) return FAIL;
    if (!isObject(content)) return content;
    if (!mayLack || Object.keys(content).length > 0) putAt(json as Dict, contentPath, content);
    return json;
  };
}
