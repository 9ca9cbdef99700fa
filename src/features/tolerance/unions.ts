import type { Converter, Mode } from '../../engine/converter.js';
import type { Outcome } from '../../engine/run.js';
import type { Path } from '../../support/errors.js';
import { isArray, isPlain } from '../../support/objects.js';
import { readsAt } from '../../types/shadowing.js';
import { faultsOf } from '../../types/tolerance.js';
import { Warning } from './warnings.js';

/** Members are told apart by the keys within this many levels, which bounds the work for nested unions. */
const LEVELS = 4;

/**
 * Chooses among members that each found some fault. The first whose only faults are nulls in optional
 * fields fits. Otherwise the value was meant for the member that reads most of it, even if that has failed.
 */
export function closestMember<Member extends { part: Converter }>(
  outcomes: Map<Member, Outcome>,
  value: unknown,
  mode: Mode,
): Member | undefined {
  const passed = [...outcomes].filter(([, { issues }]) => issues.length === 0);
  const fitting = passed.find(([, { tasks }]) => !tasks.some((task) => task instanceof Warning));
  if (fitting || passed.length === 0) return fitting?.[0];

  const paths = pathsIn(value, LEVELS);
  const [closest] = [...outcomes]
    // Such a member has no keys of its own, and would seem to read them all.
    .filter(([{ part }, { issues }]) => issues.length === 0 || !(part.choice ?? part.tag))
    .map(([member, outcome]) => ({
      member,
      read: paths.filter((path) => readsAt(member.part, path, mode)).length,
      issues: outcome.issues.length,
      faults: faultsOf(outcome).length,
    }))
    .sort((a, b) => b.read - a.read || a.issues - b.issues || a.faults - b.faults);
  return closest!.issues === 0 ? closest!.member : undefined;
}

/** Lists the path of each value within some JSON. */
function pathsIn(json: unknown, levels: number): Path[] {
  if (levels === 0 || !(isArray(json) || isPlain(json))) return [];
  return Object.entries(json).flatMap(([key, item]) => [
    [key],
    ...pathsIn(item, levels - 1).map((path) => [key, ...path]),
  ]);
}
