import { t } from 'embody';

const beside = (tags: object) => (json) => ({ ...tags, ...json });
const within = (tags: object, key: string) => (json) => ({ ...tags, [key]: json });

/** Each way to tag two classes, and what it makes of the JSON of the first and of the second. */
export const TAG_STYLES: Record<string, { make(a, b): any; first(json): any; second(json): any }> =
  {
    tagged: {
      make: (a, b) => t.tagged('kind', { a, b }),
      first: beside({ kind: 'a' }),
      second: beside({ kind: 'b' }),
    },
    'tagged by pairs': {
      make: (a, b) =>
        t.tagged('kind', [
          [0, a],
          [false, b],
        ]),
      first: beside({ kind: 0 }),
      second: beside({ kind: false }),
    },
    'tagged with a fallback': {
      make: (a, b) => t.tagged('kind', { a }, { fallback: b }),
      first: beside({ kind: 'a' }),
      second: beside({ kind: 'unlisted' }),
    },
    'tagged at a path': {
      make: (a, b) => t.tagged(['meta', 'kind'], { a, b }),
      first: beside({ meta: { kind: 'a' } }),
      second: beside({ meta: { kind: 'b' } }),
    },
    'tagged beside the content': {
      make: (a, b) => t.tagged('kind', { a, b }, { content: 'data' }),
      first: within({ kind: 'a' }, 'data'),
      second: within({ kind: 'b' }, 'data'),
    },
    'tagged beside the content, with a fallback': {
      make: (a, b) => t.tagged('kind', { a }, { content: 'data', fallback: b }),
      first: within({ kind: 'a' }, 'data'),
      second: within({ kind: 'unlisted' }, 'data'),
    },
    keyed: {
      make: (a, b) => t.keyed({ one: a, two: b }),
      first: within({}, 'one'),
      second: within({}, 'two'),
    },
    'tagged on two levels': {
      make: (a, b) => t.tagged('kind', { a: t.tagged('sort', { a }), b: t.keyed({ two: b }) }),
      first: beside({ kind: 'a', sort: 'a' }),
      second: within({ kind: 'b' }, 'two'),
    },
  };
