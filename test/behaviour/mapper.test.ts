import { Attr, defineClass, Lazy, Mapper, t } from 'embody';
import { mapper } from '../support/mapper';

test('describe shows the fields as the mapper sees them', () => {
  class Form {
    @Lazy @Attr(t.int, { nullable: true, meta: { size: 4 } }) postCode!: number | null;
    @Attr(String) title = '';
  }
  expect(mapper.describe(Form, { naming: 'snake_case' })).toMatchObject({
    name: 'Form',
    fields: [
      {
        key: 'postCode',
        name: 'post_code',
        type: t.int,
        optional: false,
        nullable: true,
        lazy: true,
        required: true,
        meta: { size: 4 },
      },
      { key: 'title', type: String, lazy: false, required: false },
    ],
  });
});

test('a call’s options override its mapper’s, and static methods stand alone', () => {
  const Row = defineClass('Row', { rowId: t.int });
  const snake = new Mapper({ naming: 'snake_case', coerce: true });
  expect(snake.fromJSON(Row, { 'row-id': '1' }, { naming: 'kebab-case' }).rowId).toBe(1);
  expect(snake.tryFromJSON(Row, { row_id: '1' }, { coerce: false })).toMatchObject({
    ok: false,
    error: { name: 'MappingError' },
  });
  const { tryFromJSON } = Mapper;
  expect(tryFromJSON(Row, { rowId: 1 })).toEqual({ ok: true, value: { rowId: 1 } });
});
