import { argsOptions, type ArgsOptions } from '../features/args/options.js';
import { coercionOptions, type CoercionOptions } from '../features/coercion/options.js';
import { cycleOptions, type CycleOptions } from '../features/cycles/options.js';
import { ignoreCaseOptions, type IgnoreCaseOptions } from '../features/ignore-case/options.js';
import { immutableOptions, type ImmutableOptions } from '../features/immutable/options.js';
import {
  annotationOptions,
  type FieldAnnotations,
  type ModelAnnotations,
} from '../features/json-schema/options.js';
import { layoutOptions, type LayoutOptions } from '../features/layout/options.js';
import { losslessOptions, type LosslessOptions } from '../features/lossless/options.js';
import {
  type ManagedCallOptions,
  type ManagedFieldOptions,
  type ManagedModelOptions,
  managedOptions,
} from '../features/managed/options.js';
import { lifecycleOptions, type LifecycleOptions } from '../features/model/options.js';
import {
  omitDefaultsOptions,
  type OmitDefaultsOptions,
} from '../features/omit-defaults/options.js';
import { outputOptions, type OutputOptions } from '../features/output/options.js';
import { accessorOptions, type AccessorOptions } from '../features/prototype-fields/options.js';
import { requestOptions, type RequestOptions } from '../features/requests/options.js';
import {
  type RuleCallOptions,
  type RuleFieldOptions,
  type RuleModelOptions,
  ruleOptions,
} from '../features/rules/options.js';
import { transparentOptions, type TransparentOptions } from '../features/transparent/options.js';
import { unknownKeyOptions, type UnknownKeyOptions } from '../features/unknown-keys/options.js';
import type { CoreCallOptions, CoreFieldOptions, CoreModelOptions } from './core-options.js';
import type { FeatureOptions } from './option.js';

// Every feature and every option is listed here, whether or not a bundle holds the feature. That is
// how a small bundle can refuse an option that it cannot serve, and name the import that would.

/**
 * The features, each with its options, in the order in which they are asked. So a later feature's
 * types and steps go around an earlier one's. The order in which they are installed plays no part.
 */
export const CATALOG = {
  // These take no part in a class's steps. `stringify` must hear of a field before `managed` does.
  stringify: {},
  speed: {},
  binary: {},
  'coercion checks': {},
  'json-schema': annotationOptions,
  args: argsOptions,

  // These change a type. Coercions are outermost, so that they see a value first.
  output: outputOptions,
  'omit-defaults': omitDefaultsOptions,
  'schema classes': {},
  transparent: transparentOptions,
  coercion: coercionOptions,

  // These refuse a class, or narrow what its fields may read and write.
  'rule guard': {},
  exposure: {},
  'late models': {},

  // These judge the fields. `whitelist` in `dto` needs to know which fields have rules.
  rules: ruleOptions,
  dto: {},
  'unknown-keys': unknownKeyOptions,

  // These finish an instance. Its JSON is remembered before `after` may change it, and `after` may
  // write to readonly fields, which `managed` then locks.
  lossless: losslessOptions,
  model: lifecycleOptions,
  prototype: accessorOptions,
  managed: managedOptions,
  stores: {},
  delegation: {},
  updates: {},
  immutable: immutableOptions,

  // These go around all that the others have made. `layout` shares out the keys that `ignore-case` marks.
  'ignore-case': ignoreCaseOptions,
  layout: layoutOptions,
  derived: {},
  references: {},
  cycles: cycleOptions,
  'both ways': {},

  // These change finished fields, and only in the client's modes.
  requests: requestOptions,
  tolerance: {},
} satisfies Record<string, FeatureOptions>;

export type FeatureName = keyof typeof CATALOG;

/** The options of `@Attr` and `@Obj`. */
export interface FieldOptions<Self = unknown, Value = unknown>
  extends
    CoreFieldOptions<Self>,
    ManagedFieldOptions<Self, Value>,
    LayoutOptions,
    RuleFieldOptions,
    RequestOptions,
    FieldAnnotations {}

/** The options of `@Model`, and the last argument of `defineClass`. They win over those of a call. */
export interface ModelOptions<Self = unknown>
  extends
    CoreModelOptions,
    UnknownKeyOptions,
    CoercionOptions,
    ManagedModelOptions,
    AccessorOptions,
    IgnoreCaseOptions,
    OmitDefaultsOptions,
    OutputOptions,
    RuleModelOptions,
    ArgsOptions,
    ImmutableOptions,
    TransparentOptions,
    LifecycleOptions<Self>,
    ModelAnnotations {}

/** The options of a mapper, and of any one call. */
export interface MapperOptions
  extends
    CoreCallOptions,
    UnknownKeyOptions,
    CoercionOptions,
    LosslessOptions,
    ManagedCallOptions,
    RuleCallOptions,
    CycleOptions,
    IgnoreCaseOptions,
    OmitDefaultsOptions,
    OutputOptions {}
