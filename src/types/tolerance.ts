import type { Converter, Mode, Scope } from '../engine/converter.js';
import type { Outcome, Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import type { Step } from '../engine/step.js';
import type { Issue } from '../support/errors.js';

// What the types ask of `features/tolerance`, which reads a server's replies.

declare module '../engine/run.js' {
  interface Task {
    /** A fault that did not fail the value. A union still prefers a member that has none. */
    readonly excused?: Issue;
  }
}

declare module '../engine/services.js' {
  interface Services {
    /** As `containerInflater`, under `tolerant`. */
    tolerantContainer(element: Converter, empty: object, make: (element: Converter) => Step): Step;
    /** Runs `work`, and turns the broken rules that it reports into warnings. False if any issue is left. */
    excuseRules(run: Run, work: () => unknown): boolean;
    /** Chooses a member of a union for a value that fits none without a fault. Undefined if none will do. */
    closestMember<Member extends { part: Converter }>(
      outcomes: Map<Member, Outcome>,
      value: unknown,
      mode: Mode,
    ): Member | undefined;
  }
}

/** Builds a container's inflater, which under `tolerant` forgives nulls. `make` gives the usual one for an element's type, and `empty` is JSON with no elements. */
export const containerInflater = (
  element: Converter,
  empty: object,
  { mode }: Scope,
  make: (element: Converter) => Step,
): Step =>
  mode.options.tolerant ? services.tolerantContainer!(element, empty, make) : make(element);

/** Lists an outcome's issues, and the faults that were excused in it. */
export const faultsOf = ({ issues, tasks }: Outcome): Issue[] =>
  tasks.length > 0 ? [...issues, ...tasks.flatMap(({ excused }) => excused ?? [])] : issues;
