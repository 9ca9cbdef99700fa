// A blog entry with nested objects, an SQL date, a URL and one key that the class does not know.
import { Attr, Mapper, Model, Obj, t } from 'embody';

class Poster {
  @Attr(String) username!: string;
  @Attr(String, { name: 'display_name' }) displayName!: string;
}

class Icon {
  @Attr(t.int) picid!: number;
  @Attr(URL) url!: URL;
  @Attr([String]) keywords!: string[];
}

@Model({ naming: 'snake_case', unknownKeys: 'warn' })
class Entry {
  @Attr(t.int) entryId!: number;
  @Attr(String) subject!: string;
  @Attr(t.date({ format: 'sql' })) datetime!: Date;
  @Obj(Poster) poster!: Poster;
  @Obj(Icon, { optional: true }) icon?: Icon;
}

const entry = Mapper.fromJSON(
  Entry,
  `{
    "entry_id": 4120,
    "subject": "Moving day",
    "datetime": "2022-08-20 16:36:00",
    "poster": { "username": "editor", "display_name": "The editor" },
    "icon": { "picid": 7, "url": "https://example.com/icons/7.png", "keywords": ["boxes"] },
    "mood": "tired"
  }`,
);

console.log(entry.poster, entry.datetime.toISOString(), entry.icon?.url.pathname);
console.log(JSON.stringify(entry));
