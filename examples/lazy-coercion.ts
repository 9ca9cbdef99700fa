// One type with a coercion, shared by two classes. It runs on the first read and never again.
import { Attr, Lazy, Mapper, t } from 'embody';

const Ones = t.coerce([t.int], t.int, (length) => {
  console.log(`expanding ${length}`);
  return Array<number>(length).fill(1);
});

class Row {
  @Lazy @Attr(Ones) x!: number[];
}

class Column {
  @Lazy @Attr(Ones) y!: number[];
}

const row = Mapper.fromJSON(Row, { x: 4 });
console.log(row);
console.log(row.x);
console.log(row.x);

console.log(Mapper.fromJSON(Column, { y: 2 }).y);
console.log(Mapper.fromJSON(Column, { y: [5, 6] }).y);
