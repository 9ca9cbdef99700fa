// One program for every compiler, runtime and decorator mode. It prints what consumer.json holds.
import {
  Attr,
  Coerce,
  Delegate,
  Lazy,
  Mapper,
  MappingError,
  Model,
  Obj,
  type Ref,
  t,
} from 'embody';

let renders = 0;
const changes: string[] = [];

class Html {
  @Attr(String) markup = '';
}

@Model({ naming: 'snake_case' })
class Base {
  @Attr(t.int) entryId!: number;
  @Coerce @Attr(Number) size = 16;
}

class Entry extends Base {
  @Lazy
  @Coerce(String, (text) => ({ markup: `<p>${text}</p>`, n: renders++ }))
  @Obj(Html)
  body!: Html;
  @Lazy((self: Entry) => `entry-${self.entryId}`) @Attr(String) slug!: string;
  @Attr(Date, { onChange: (_, date) => changes.push(date.toISOString()) }) postedAt!: Date;
  @Delegate({ authorName: 'name' }) @Obj(() => Author, { optional: true }) author?: Ref<Author>;
  declare authorName: string;
}

class Author {
  @Attr(String, { readonly: true }) name!: string;
}

const json = {
  entry_id: 1,
  size: '12',
  body: 'Hi',
  posted_at: '2022-08-20',
  author: { name: 'A' },
};
const entry = Mapper.fromJSON(Entry, json);
const rendersBeforeRead = renders;
const markup: string = entry.body.markup;
Object.assign(entry, { size: '13', postedAt: '2023-01-01' });
const made = Mapper.create(Base, { entryId: 2 });
const bad = Mapper.tryFromJSON(Entry, { ...json, entry_id: 'x', size: '12px' });

export const report = {
  renders: [rendersBeforeRead, entry.body === entry.body && renders],
  markup,
  changes,
  authorName: entry.authorName,
  keys: Object.keys(entry).sort(),
  json: JSON.stringify(entry),
  base: Mapper.toJSON(made),
  managedAfterNew: Object.assign(new Base(), { size: '14' as unknown }).size === 14,
  issues:
    !bad.ok && bad.error instanceof MappingError && bad.error.issues.map(({ path }) => path.join()),
};

console.log(JSON.stringify(report));
