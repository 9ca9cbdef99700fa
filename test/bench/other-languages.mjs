// Tag styles, `omitDefaults` and `ignoreCase`, each over the same work without it.
// Alone: node test/bench/other-languages.mjs [PATTERN]
import { fileURLToPath } from 'node:url';
import { Attr, Mapper, t } from 'embody';
import { reportCases } from './cases.mjs';
import { order, orderClass, page } from './orders.mjs';
import { inflating, listOf, rowClass } from './rows.mjs';

const members = () => ({
  card: rowClass({ last4: String, year: t.int }),
  bank: rowClass({ iban: String, holder: String }),
});

const payment = (around) => (i) =>
  i % 2
    ? around('card', { last4: String(1000 + i), year: 2030 })
    : around('bank', { iban: `DE${i}`, holder: `Holder ${i}` });

const inline = [() => t.tagged('type', members()), payment((type, own) => ({ type, ...own }))];

const STYLES = {
  'A tag beside the content': [
    () => t.tagged('type', members(), { content: 'data' }),
    payment((type, data) => ({ type, data })),
  ],
  '`t.keyed`': [() => t.keyed(members()), payment((type, own) => ({ [type]: own }))],
  'A tag at a path': [
    () => t.tagged(['meta', 'type'], members()),
    payment((type, own) => ({ meta: { type }, ...own })),
  ],
  'Tags on two levels': [
    () => t.tagged('kind', { payment: t.tagged('type', members()) }),
    payment((type, own) => ({ kind: 'payment', type, ...own })),
  ],
};

function deflating(element, make, options) {
  const [mapper, type] = [new Mapper(options), t.array(element)];
  return [(items) => mapper.toJSON(items, { type }), mapper.fromJSON(type, listOf(make))];
}

const styleCases = Object.entries(STYLES).flatMap(([name, [type, make]]) =>
  Object.entries({ in: inflating, out: deflating }).map(([direction, job]) => [
    `${name} ${direction}, over \`t.tagged\``,
    { limit: 1.1, ours: () => job(type(), make), base: () => job(inline[0](), inline[1]) },
  ]),
);

const pascalCase = (json) =>
  JSON.parse(
    JSON.stringify(json).replace(
      /"(\w)(\w*":)/g,
      (_, first, rest) => `"${first.toUpperCase()}${rest}`,
    ),
  );

function reading(options, input) {
  const [mapper, type] = [new Mapper(options), t.array(orderClass())];
  return [(given) => mapper.fromJSON(type, given), input];
}

const anyCase = (limit, ours, base = ours) => ({
  limit,
  ours: () => reading({ ignoreCase: true }, ours()),
  base: () => reading({}, base()),
});

const settings = () =>
  rowClass({
    id: t.int,
    name: String,
    page: [Attr(t.int, { default: 1 })],
    tags: [Attr([String], { default: [] })],
  });
const setting = (i) => ({ id: i, name: `Item ${i}`, page: 1 + (i % 2) });

const CASES = {
  ...Object.fromEntries(styleCases),
  '`ignoreCase` on orders spelled as declared, over the default': anyCase(1.1, page),
  'The same from text': anyCase(1.1, () => JSON.stringify(page())),
  '`ignoreCase` on orders in PascalCase, over the default': anyCase(
    3,
    () => page((i) => pascalCase(order(i))),
    page,
  ),
  '`omitDefaults` out, over the default': {
    limit: 3,
    ours: () => deflating(settings(), setting, { omitDefaults: true }),
    base: () => deflating(settings(), setting),
  },
};

export const jobOf = (name, side) => CASES[name][side]();

export const reportOtherLanguages = (pattern) =>
  reportCases('JSON from other languages', import.meta.url, CASES, pattern);

if (process.argv[1] === fileURLToPath(import.meta.url)) await reportOtherLanguages(process.argv[2]);
