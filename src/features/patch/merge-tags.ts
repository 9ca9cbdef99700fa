import type { Converter } from '../../engine/converter.js';
import { getAt, inCase, putAt } from '../../support/key-paths.js';
import { classOf, type Dict, isPlain } from '../../support/objects.js';
import { layersOfValue } from '../../types/type-of-value.js';
import { layersOf, type Position, tagsOf } from '../layout/positions.js';
import { caseRuleOf, contentPathOf, type Envelope, isEnvelope, isTagged } from '../tags/cases.js';
import { isNulled } from './field-change.js';
import { mergeJSON } from './merge-json.js';

/** Do the tags, as the patch leaves them, still name the instance's class? Then it is patched in place. */
export function keepsMember(
  position: Position,
  current: object,
  patch: Dict,
  deflated: () => unknown,
): boolean {
  const { type, mode } = position;
  const layers = layersOfValue(type, current);
  const own = layers.at(-1)!;
  const shapeOf = (json: unknown): Converter => layersOf(type, json, mode).at(-1)!;
  if (isEnvelope(own)) {
    const json = mergeAroundContent(position, own, deflated(), patch);
    const next = shapeOf(json);
    const keepsContent = getAt(patch, contentPathOf(own, mode)) !== null;
    const isSameMember =
      isEnvelope(next) && next.contentKey === own.contentKey && next.parts[0] === own.parts[0];
    return keepsContent && (isSameMember || keepsTags(layers, position, patch, deflated));
  }
  if (keepsTags(layers, position, patch, deflated)) return true;
  return shapeOf(mergeJSON(position, deflated(), patch)).target === classOf(current);
}

function keepsTags(layers: Converter[], { mode }: Position, patch: Dict, deflated: () => unknown) {
  const union = layers.find(isTagged);
  if (!union) return false;
  return tagsOf(layers)!.every((keys) => {
    const tag = inCase(keys, caseRuleOf(union, mode));
    const given = getAt(patch, tag);
    return given === undefined ? !isNulled(patch, tag) : given === getAt(deflated(), tag);
  });
}

/** What a patch makes of an envelope's other keys. An empty object keeps the place of the content. */
export function mergeAroundContent(
  position: Position,
  envelope: Envelope,
  json: unknown,
  patch: Dict,
): Dict {
  const keys = contentPathOf(envelope, position.mode);
  const emptied = (object: unknown) => {
    const copy = { ...(isPlain(object) && object) };
    if (getAt(copy, keys) != null) putAt(copy, keys, {});
    return copy;
  };
  return mergeJSON(position, emptied(json), emptied(patch)) as Dict;
}
