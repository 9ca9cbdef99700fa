import { Attr, Coerce, defineClass, Lazy, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const lazy = (type) => ({ type, lazy: true });
const Row = defineClass('Row', { n: lazy(t.int), name: String });
const bad = { n: 'banana', name: 'a' };

describe('the option force', () => {
  test('has lazy fields checked at once, with all the others', () => {
    expect(mapper.tryFromJSON(Row, bad).ok).toBe(true);
    expect(issuesOf(() => mapper.fromJSON([Row], [{ n: 'banana' }], { force: true }))).toEqual([
      'missing at $.0.name',
      'type at $.0.n',
    ]);
  });

  test('is on for a schema, unless it is turned off', () => {
    const validate = (options?) => mapper.schema(Row, options)['~standard'].validate(bad);
    expect(validate()).toMatchObject({ issues: [{ path: ['n'], code: 'type' }] });
    expect(validate({ force: false })).toHaveProperty('value');
  });

  test('lets a coercion see the fields after it, and runs no builder', () => {
    const build = jest.fn(() => 1);
    class Price {
      @Lazy @Coerce((n, { parent }: any) => `${n} ${parent.currency}`) @Attr(String) text!: string;
      @Lazy(build) @Attr(t.int) built!: number;
      @Attr(String) currency!: string;
    }
    expect(mapper.fromJSON(Price, { text: 5, currency: 'EUR' }, { force: true }).text).toBe(
      '5 EUR',
    );
    expect(build).not.toHaveBeenCalled();
  });

  test('lets a union choose by a lazy field', () => {
    const Text = defineClass('Text', { n: lazy(String), name: String });
    expect(mapper.fromJSON(t.union(Row, Text), bad, { force: true })).toBeInstanceOf(Text);
  });

  test('does not outlast the call', () => {
    const Owner = defineClass('Owner', { row: Row }, { checkWrites: true });
    const owner: any = mapper.fromJSON(Owner, { row: { n: 1, name: 'a' } }, { force: true });
    owner.row = bad;
    expect(issuesOf(() => owner.row.n)).toEqual(['type at $.row.n']);
  });
});
