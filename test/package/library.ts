// Under `declaration`, the compiler must be able to name the type of each of these.
import { Attr, Coerce, defineClass, Delegate, Lazy, Mapper, Model, t, type TypeLike } from 'embody';
import { IntersectionType, OmitType, PartialType, PickType } from 'embody';
import { createClient, endpoint } from 'embody/client';
import { expandTrees } from 'embody/graph';
import { commandTransport, lineTransport, remote } from 'embody/remote';
import { fromJSONSchema, inferClasses, loadClasses } from 'embody/schema';

export const Row = defineClass('Row', { id: t.int, at: { type: Date, optional: true } });
export class Subclass extends Row {}
export class Update extends PartialType(OmitType(Row, ['id'])) {}
export const Joined = IntersectionType(PickType(Row, ['id']), Update);
export const PageOf = <T extends TypeLike>(item: T) => defineClass('Page', { items: [item] });
export const ListOf = <T extends TypeLike>(item: T) => t.nullable(t.array(item));
export const Id = () => Attr(t.int, { readonly: true });
export const decorators = [
  Model({ naming: 'snake_case' }),
  Coerce(String, Number),
  Lazy(),
  Delegate(['save']),
] as const;
export const types = [t.partial(Row), t.tagged('kind', { row: Row })] as const;
export const results = [
  Mapper.tryFromJSON(Row, {}),
  Mapper.describe(Row),
  Mapper.schema(Row),
  Mapper.toJSON(new Row()),
] as const;
export const made = [loadClasses(''), fromJSONSchema({}), inferClasses([])] as const;
export const transports = [lineTransport({ host: '', port: 1 }), commandTransport({})] as const;
export class Supply extends remote({ volts: Number }) {}
export const getRow = endpoint('GET', '/rows/{id}', { query: { all: Boolean }, reply: Row });
export const client = createClient({ baseUrl: '' });
export const trees = expandTrees([{ label: 'a' }]);
