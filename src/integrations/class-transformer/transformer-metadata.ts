import type {
  ExcludeOptions,
  ExposeOptions,
  TransformFnParams,
  TransformOptions,
  TypeHelpOptions,
  TypeOptions,
} from 'class-transformer';
import { lineage } from '../../metadata/store.js';
import { DefinitionError } from '../../support/errors.js';
import type { Class } from '../../support/objects.js';
import { writesTo } from './copies.js';
import { transformerCopies } from './transformer-copies.js';

export interface TypeEntry {
  reflectedType?: unknown;
  typeFunction?: (help: TypeHelpOptions) => unknown;
  options: TypeOptions;
}

export interface TransformEntry {
  transformFn: (params: TransformFnParams) => unknown;
  options: TransformOptions;
}

/** By class, then by property. A decorator on the class itself is under `undefined`. */
type Table<Entry> = Map<unknown, Map<string | undefined, Entry>>;

/** class-transformer has no public way to read its metadata. */
interface Storage {
  _typeMetadatas: Table<TypeEntry>;
  _transformMetadatas: Table<TransformEntry[]>;
  _exposeMetadatas: Table<{ options: ExposeOptions }>;
  _excludeMetadatas: Table<{ options: ExcludeOptions }>;
}

let live: Storage | undefined;

/** The storage that the user's decorators write to. */
function liveStorage(): Storage | undefined {
  const copies = transformerCopies();
  if (!copies) return undefined;
  const hasTables = (copy: Partial<Storage>) =>
    copy._excludeMetadatas && copy._typeMetadatas && copy._transformMetadatas;
  const storage = (copies.storages as Partial<Storage>[]).find(
    (copy) => writesTo(copies.Expose, copy) && hasTables(copy),
  );
  if (storage) return storage as Storage;
  throw new DefinitionError(
    "class-transformer's decorators cannot be read in this build, so an @Exclude could be missed. " +
      "Have the bundler resolve the 'module' export condition, or import from 'embody/core' if you use none",
  );
}

/** What class-transformer's decorators say of one property. */
export interface Transformation {
  type?: TypeEntry;
  transforms: TransformEntry[];
  expose?: ExposeOptions;
  /** A subclass adds to its parents', and cannot take one back. */
  excludes: ExcludeOptions[];
}

export interface TransformerMetadata {
  properties: Map<string, Transformation>;
  /** `@Exclude()` on the class: only exposed properties are mapped. Subclasses do not inherit it. */
  exposedOnly: boolean;
}

export function transformerMetadata(target: Class): TransformerMetadata {
  const storage = (live ??= liveStorage());
  const properties = new Map<string, Transformation>();
  if (!storage) return { properties, exposedOnly: false };
  function read<Entry>(
    table: Table<Entry>,
    owner: Class,
    use: (into: Transformation, entry: Entry) => void,
  ) {
    for (const [key, entry] of table.get(owner) ?? []) {
      if (key === undefined) continue;
      if (!properties.has(key)) properties.set(key, { transforms: [], excludes: [] });
      use(properties.get(key)!, entry);
    }
  }
  for (const owner of lineage(target)) {
    read(storage._exposeMetadatas, owner, (into, { options }) => (into.expose = options));
    read(storage._typeMetadatas, owner, (into, entry) => (into.type = entry));
    read(storage._excludeMetadatas, owner, (into, { options }) => into.excludes.push(options));
    // As class-transformer runs them: the eldest class first, each from the top down.
    read(storage._transformMetadatas, owner, (into, entries) =>
      into.transforms.push(...[...entries].reverse()),
    );
  }
  const onClass = (table: Table<unknown>) => !!table.get(target)?.has(undefined);
  return {
    properties,
    exposedOnly: onClass(storage._excludeMetadatas) && !onClass(storage._exposeMetadatas),
  };
}
