import { CATALOG, type FeatureName } from '../catalog/catalog.js';
import type { OptionSite } from '../catalog/option.js';
import { OPTIONS } from '../catalog/tables.js';
import type { Converter, Mode, Scope } from '../engine/converter.js';
import type { Inflation, Receiver } from '../engine/program.js';
import { noteInstall, type Services } from '../engine/services.js';
import type { Direction, Step } from '../engine/step.js';
import type { Class, Dict } from '../support/objects.js';
import type { BoundClass } from './bound-class.js';
import type { BoundField } from './bound-field.js';
import type { Field, Plan, PlanDraft } from './plan.js';
import type { Declaration } from './store.js';

/**
 * What a feature adds. Each method is asked once, for a class or for a class under one mode, and one
 * that has nothing to add gives nothing. So a class pays only for the features that it uses.
 */
export interface Feature {
  /** Its entry in the catalog, which also gives its turn. */
  readonly name: FeatureName;
  /** The features that are installed with it. */
  readonly requires?: readonly Feature[];
  readonly services?: Partial<Services>;

  /** A field has been decorated, or its class has. Standard decorators tell only of the latter. */
  declared?(owner: Class, declaration: Declaration): void;
  /** Under standard decorators: what to do each time that this class's constructor has defined the field. */
  whenDefined?(target: Class, key: string): ((self: Dict) => void) | undefined;

  /** Adds to what a class's decorators say. */
  plan?(draft: PlanDraft): void;
  /** Adds to what is wrong with a field. */
  checkField?(field: Field, plan: Plan, problems: string[]): void;
  /** Wraps a field's type. */
  fieldType?(type: Converter, field: Field): Converter | undefined;
  /** Wraps a class's type. */
  classType?(type: Converter, plan: Plan): Converter | undefined;

  /** Changes how a field is read, converted or stored. */
  field?(field: BoundField): void;
  /** The same, for what depends on the class's other fields. */
  bound?(boundClass: BoundClass): void;
  /** Adds steps around the filling of an object's fields. */
  inflation?(inflation: Inflation, boundClass: BoundClass, use: ClassUse): void;
  /** Takes the place of a class's inflater. `make` gives the usual one, for this or another binding of the class. */
  inflater?(
    boundClass: BoundClass,
    use: ClassUse,
    make: (each: BoundClass) => Step,
  ): Step | undefined;
  /** The mode for a call on this type, where the options alone do not settle it. */
  modeFor?(type: Converter, mode: Mode): Mode;
  /** Goes around the step at the root of a call. If that changes an instance, it is the `parent`. */
  root?(step: Step, direction: Direction, mode: Mode, type: Converter): Step;
  /** Why a call on this type has to be awaited, if it has. */
  mustAwait?(type: Converter, mode: Mode): string | undefined;
}

/** How a class is being inflated. */
export interface ClassUse {
  readonly receiver: Receiver;
  /** For a class in a tagged union: the tags that lie in its object. */
  readonly tags: Scope['tags'];
}

/** The features in the program. A bundle has only those whose imports it kept. */
export let features: readonly Feature[] = [];

let waiting: (() => void)[] = [];

export const hasFeature = (name: FeatureName) => features.some((feature) => feature.name === name);

const turnOf = ({ name }: Feature) => Object.keys(CATALOG).indexOf(name);

/**
 * Adds a feature, in place of any other of its name. That is safe at any time: plans and steps that
 * were made without it are made again on their next use.
 */
export function install(feature: Feature): void {
  if (features.includes(feature)) return;
  feature.requires?.forEach(install);
  const others = features.filter(({ name }) => name !== feature.name);
  features = [...others, feature].sort((a, b) => turnOf(a) - turnOf(b));
  noteInstall(feature.services);
  const retries = waiting;
  waiting = [];
  for (const retry of retries) retry();
}

/** An option is never ignored, so one whose feature is not in the bundle is a mistake. */
export function missingFeatures(site: OptionSite, options: object): string[] {
  const problems = [];
  for (const name in options) {
    const { needs, freeValues } = OPTIONS[site][name] ?? {};
    const value = (options as Dict)[name];
    if (!needs || !value || freeValues?.includes(value) || hasFeature(needs)) continue;
    problems.push(`the option ${name} needs a feature. Add import 'embody/mini/${needs}'`);
  }
  return problems;
}

/** For work that lacked a feature, which a module that loads later may bring. */
export function afterNextInstall(retry: () => void): void {
  waiting.push(retry);
}

/** Passes a type through each feature that wraps it. */
export const wrapByFeatures = (
  type: Converter,
  wrapBy: (feature: Feature, type: Converter) => Converter | undefined,
): Converter => features.reduce((inner, feature) => wrapBy(feature, inner) ?? inner, type);
