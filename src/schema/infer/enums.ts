import { pascalCase } from '../names.js';
import type { EnumNode } from '../source/nodes.js';
import type { Slot } from './slot.js';

/** Fewer strings than this say nothing, and each value must come this often on average. */
const MIN_TEXTS = 10;
const MIN_REPEATS = 3;

/** A word or three, as a program would choose them. */
const MEMBER = /^(?=.{1,30}$)[a-z][\w.+-]*( [a-z]+){0,2}$/i;

/** Under such keys a value repeats because the samples are about the same few things. */
const DATA_KEY =
  /(Ids?|Names?|[Uu]sername|Login|Title|Text|Body|Message|Description|Slug|Sha|Hash|Ref|Branch|Path|Keys?|Token|Secret|Password)$/;

/** An open enum, where many strings repeat few values. */
export function enumIn({ values, texts, textTypes }: Slot, key: string): EnumNode | undefined {
  const members = [...(values ?? [])].filter((value) => typeof value === 'string');
  const repeats = members.length > 1 && texts >= Math.max(MIN_TEXTS, members.length * MIN_REPEATS);
  if (!repeats || textTypes.length > 0 || DATA_KEY.test(pascalCase(key))) return undefined;
  const areWords = members.every((member) => MEMBER.test(member));
  return areWords ? { kind: 'enum', values: members, open: true } : undefined;
}

/** The tags that a case of a tagged union was seen with, if its slot held nothing else. */
export function tagsIn({ values, kinds, elements, groups }: Slot): EnumNode | undefined {
  const holdsMore = kinds.has('null') || kinds.has('bigint') || kinds.has('other');
  if (!values || holdsMore || elements || groups.length > 0) return undefined;
  return { kind: 'enum', values: [...values] };
}
