import type { Part } from '../../features/derived/part.js';
import { lineage } from '../../metadata/store.js';
import { type Class, define, type Dict } from '../../support/objects.js';
import { HIDDEN, PLUGIN_FACTORY, PROPERTY, PROPERTY_LIST } from '../openapi/metadata-names.js';

/** Copies what `@nestjs/swagger`'s decorators say of each property. `keys` are those that may be hidden. */
export function copySwagger(target: Class, part: Part, keys: string[]): void {
  const { source, keeps, partial } = part;
  copyPluginMetadata(target, part);
  const [from, to] = [source.prototype as object, target.prototype as object];
  for (const key of keys) {
    if (Reflect.getMetadata(HIDDEN, from, key)) Reflect.defineMetadata(HIDDEN, true, to, key);
  }
  const kept = swaggerPropertiesOf(from).filter((entry) => keeps(entry.slice(1)));
  if (kept.length === 0) return;
  Reflect.defineMetadata(PROPERTY_LIST, [...new Set([...swaggerPropertiesOf(to), ...kept])], to);
  for (const key of kept.map((entry) => entry.slice(1))) {
    const options = { ...(Reflect.getMetadata(PROPERTY, from, key) as Dict) };
    Reflect.defineMetadata(PROPERTY, partial ? asOptional(options) : options, to, key);
  }
}

type WithPlugin = Class & { [PLUGIN_FACTORY]?: () => Record<string, Dict> };

/** Nest's CLI plugin describes a class's properties in a static method, which under swc comes later. */
function copyPluginMetadata(target: WithPlugin, { source, keeps, partial }: Part): void {
  const ofEarlierParts = target[PLUGIN_FACTORY];
  define(target, PLUGIN_FACTORY, () => {
    const owners = lineage(source).filter((owner) => Object.hasOwn(owner, PLUGIN_FACTORY));
    const entries = owners.flatMap((owner: WithPlugin) => Object.entries(owner[PLUGIN_FACTORY]!()));
    const kept = entries
      .filter(([key]) => keeps(key))
      .map(([key, options]) => [key, partial ? asOptional(options) : options] as const);
    return { ...ofEarlierParts?.(), ...Object.fromEntries(kept) };
  });
}

function asOptional(options: Dict): Dict {
  const optional: Dict = { ...options, required: false };
  delete optional.default;
  return optional;
}

const swaggerPropertiesOf = (prototype: object) =>
  (Reflect.getMetadata(PROPERTY_LIST, prototype) ?? []) as string[];
