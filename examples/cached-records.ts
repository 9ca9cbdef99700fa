// Small records that reach a shared connector without holding it.
import { Attr, Delegate, Mapper, Model } from 'embody';

class Connector {
  private readonly rows = new Map<string, string>();
  constructor(private readonly name: string) {}

  save(record: CachedRecord): string {
    this.rows.set(record.key, JSON.stringify(record));
    return `${record.key} saved to ${this.name}`;
  }

  load(key: string): CachedRecord {
    return Mapper.parse(CachedRecord, this.rows.get(key) ?? 'null');
  }
}

const live = new Connector('live');
const archive = new Connector('archive');

@Model
class CachedRecord {
  @Attr(Boolean) expired = false;
  @Attr(String) key!: string;

  @Delegate(['save', 'load'], { fallback: (self: CachedRecord) => (self.expired ? archive : live) })
  connector?: Connector;

  declare save: Connector['save'];
  declare load: Connector['load'];
}

const record = Mapper.create(CachedRecord, { key: 'a' });
console.log(record.save(record));
console.log(record.load('a'));

record.expired = true;
console.log(record.save(record));

const special = Mapper.create(CachedRecord, { key: 'b', connector: new Connector('its own') });
console.log(special.save(special));
console.log(special, JSON.stringify(special));
