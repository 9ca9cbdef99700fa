import {
  cached,
  type Class,
  type Dict,
  HIDDEN,
  isModel,
  PROPERTY,
  PROPERTY_LIST,
  SCHEMA,
} from '../../internal.js';

// Nest tells nobody which classes it describes, or where. So while it works, each of ours is given
// one more property, a marker, which then shows in the document wherever that class is described.

const MARKER = '~embody';

/** What `@ApiProperty` was given, by property. */
export type Written = Map<string, Dict>;

const written = new WeakMap<Class, Written>();

/** Asked before Nest first looks at the class, since it then adds its CLI plugin's guesses. */
export const writtenOn = (target: Class): Written =>
  cached(written, target, () => {
    const prototype = target.prototype as object;
    const keys = listedOn(target).map((entry) => entry.slice(1));
    return new Map(keys.map((key) => [key, givenOptions(prototype, key)]));
  });

const listedOn = (target: Class) => (readMetadata(PROPERTY_LIST, target) ?? []) as string[];

/** Not through `Reflect.getMetadata`, which may be watched. */
function readMetadata(name: string, target: Class): unknown {
  let prototype = target.prototype as object | null;
  while (prototype && !Reflect.hasOwnMetadata(name, prototype)) {
    prototype = Reflect.getPrototypeOf(prototype);
  }
  return prototype && Reflect.getOwnMetadata(name, prototype);
}

function givenOptions(prototype: object, key: string): Dict {
  const options = { ...(Reflect.getMetadata(PROPERTY, prototype, key) as Dict) };
  // The decorator fills these in by itself.
  if (options.type === Reflect.getMetadata('design:type', prototype, key)) delete options.type;
  if (!options.isArray) delete options.isArray;
  return options;
}

/** The property that has this name in what Nest wrote. */
export function propertyNamed(target: Class, name: string): string | undefined {
  const nameOf = (key: string) => writtenOn(target).get(key)?.name ?? key;
  return listedOn(target)
    .map((entry) => entry.slice(1))
    .find((key) => nameOf(key) === name);
}

export const hasSwaggerDecorators = (target: Class) =>
  writtenOn(target).size > 0 || Reflect.hasOwnMetadata(SCHEMA, target);

export const isHiddenFromSwagger = (target: Class, key: string) =>
  !!Reflect.getMetadata(HIDDEN, target.prototype as object, key);

export class Markers {
  /** Every class that Nest has asked about and that the mapper maps. */
  readonly classes = new Map<string, Class>();

  /** `nested` are the classes that lie within models, and so are the mapper's too. */
  constructor(private readonly nested: ReadonlySet<Class>) {}

  /** Runs `describe` with the markers in place. They are gone again afterwards. */
  during<T>(describe: () => T): T {
    const { getMetadata } = Reflect;
    const marked = new Set<Class>();
    Reflect.getMetadata = (name: unknown, holder: object, key?: string | symbol): unknown => {
      const target = (name === PROPERTY_LIST && holder.constructor) as Class;
      if (!marked.has(target) && (isModel(target) || this.nested.has(target))) {
        marked.add(target);
        this.mark(target);
      }
      return getMetadata(name, holder, key!);
    };
    try {
      return describe();
    } finally {
      Reflect.getMetadata = getMetadata;
      marked.forEach(unmark);
    }
  }

  private mark(target: Class): void {
    writtenOn(target);
    const name = `${MARKER}${this.classes.size}`;
    this.classes.set(name, target);
    const prototype = target.prototype as object;
    Reflect.defineMetadata(PROPERTY, { name, type: String, required: false }, prototype, MARKER);
    Reflect.defineMetadata(PROPERTY_LIST, [...withoutMarker(target), `:${MARKER}`], prototype);
  }
}

const withoutMarker = (target: Class) => listedOn(target).filter((entry) => entry !== `:${MARKER}`);

function unmark(target: Class): void {
  Reflect.defineMetadata(PROPERTY_LIST, withoutMarker(target), target.prototype as object);
  Reflect.deleteMetadata(PROPERTY, target.prototype as object, MARKER);
}
