import type { ExcludeOptions, ExposeOptions } from 'class-transformer';
import type { CopyForeign } from '../../features/derived/derive.js';
import type { Class } from '../../support/objects.js';
import { transformerCopies } from '../class-transformer/transformer-copies.js';
import {
  type Transformation,
  transformerMetadata,
} from '../class-transformer/transformer-metadata.js';
import { applies } from '../class-transformer/transforms.js';
import { isExcluded } from '../dto/absorb.js';
import { copyRules } from './copy-rules.js';
import { copySwagger } from './copy-swagger.js';

/** Copies the decorators of class-validator, class-transformer and Swagger, if there are any. */
export const copyForeign: CopyForeign = (target, part, fields) => {
  const ruled = copyRules(target, part, fields);
  const { properties, exposedOnly } = transformerMetadata(part.source);
  const fromEarlierParts = transformerMetadata(target).properties;
  const names = new Map<string, string | undefined>();
  for (const key of new Set([...ruled, ...properties.keys()].filter(part.keeps))) {
    const property = properties.get(key) ?? { transforms: [], excludes: [] };
    const earlier = fromEarlierParts.get(key);
    const expose = stricterExposure(property.expose, earlier?.expose);
    const excludes = [...property.excludes, ...(earlier?.excludes ?? [])];
    // An empty list of groups would mean no restriction.
    if (expose !== property.expose && expose?.groups?.length === 0) excludes.push({});
    const exclusion = exclusionOf(
      { ...property, excludes },
      exposedOnly && !fields.get(key)?.mapped,
    );
    store({ target, propertyName: key }, { ...property, expose }, exclusion);
    names.set(key, property.expose?.name);
  }
  copySwagger(target, part, [...fields.keys(), ...names.keys()]);
  return names;
};

/** class-transformer keeps one `@Expose` for a property, so it gets the groups that both have. */
function stricterExposure(own: ExposeOptions | undefined, earlier: ExposeOptions | undefined) {
  const allowed = earlier?.groups;
  if (!own || !allowed?.length) return own;
  const groups = own.groups?.length
    ? own.groups.filter((group) => allowed.includes(group))
    : allowed;
  return { ...own, groups };
}

/**
 * One `@Exclude` for all that hides a property. That counts `@Exclude()` on its class, which the
 * class that extends a derived one would not inherit.
 */
function exclusionOf({ excludes, expose }: Transformation, mustBeExposed: boolean) {
  const isHidden = (inward: boolean) =>
    isExcluded(excludes, inward) || (mustBeExposed && !applies(expose, inward));
  if (isHidden(true)) return isHidden(false) ? {} : { toClassOnly: true };
  return isHidden(false) ? { toPlainOnly: true } : undefined;
}

interface PropertyAddress {
  target: Class;
  propertyName: string;
}

type Storage = Record<`add${'Type' | 'Transform' | 'Expose' | 'Exclude'}Metadata`, Add>;
type Add = (entry: object) => void;

function store(
  address: PropertyAddress,
  property: Transformation,
  exclusion: ExcludeOptions | undefined,
) {
  const { type, expose, transforms } = property;
  // A bundle may hold several builds of the library, and it does no harm to tell them all.
  for (const storage of (transformerCopies()?.storages ?? []) as Storage[]) {
    if (type) storage.addTypeMetadata({ ...type, ...address });
    if (expose) storage.addExposeMetadata({ options: expose, ...address });
    if (exclusion) storage.addExcludeMetadata({ options: exclusion, ...address });
    // Decorators are applied from the bottom up.
    for (const entry of [...transforms].reverse()) {
      storage.addTransformMetadata({ ...entry, ...address });
    }
  }
}
