import { raceApart } from './apart.mjs';
import { duration, figure, table } from './report.mjs';

/**
 * Prints each case's time over its base's, which should be at most its `limit`. The module at the URL
 * `module` exports `jobOf(name, side)`.
 */
export async function reportCases(title, module, cases, pattern = '') {
  const rows = [];
  for (const [name, { limit }] of Object.entries(cases)) {
    if (!new RegExp(pattern).test(name)) continue;
    const { base, ours } = await raceApart(module, [name], ['base', 'ours']);
    const verdict = limit ? [`${limit}×`, ours / base <= limit ? 'yes' : 'NO'] : ['', ''];
    rows.push([name, duration(base), `${figure(ours / base)}×`, ...verdict]);
  }
  table(title, ['', 'base', 'measured', 'at most', 'met'], rows);
}
