import type { Mode, Scope } from '../../engine/converter.js';
import type { Branch } from '../../engine/parts.js';
import { services } from '../../engine/services.js';
import type { Step } from '../../engine/step.js';
import type { Cases } from './cases.js';

/** Past this many cases, looking one up is quicker than testing for each. */
const MAX_BRANCHES = 16;

export const withBranches = (general: Step, branches: Branch[], mode: Mode): Step =>
  (branches.length <= MAX_BRANCHES &&
    services.fastPaths?.choice({ branches, general, isExclusive: true }, mode)) ||
  general;

/** The scope of a union's members, in whose objects its tag lies beside those of the unions around it. */
export const underTag = ({ tag }: Cases, scope: Scope): Scope => ({
  ...scope,
  tags: [...(scope.tags ?? []), ...(tag.length > 0 ? [tag] : [])],
});
