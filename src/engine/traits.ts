import type { KeyPath } from '../support/key-paths.js';
import type { Class } from '../support/objects.js';
import type { Converter, Member } from './converter.js';

/** Every fact that a type may state about itself, so that other code need not test which type it is. */
export interface Traits {
  // Which values it has.

  /** `is` accepts every value that needs no coercion, and such a value is the same in JSON. */
  primitive?: boolean;
  /** It accepts any value. */
  anything?: boolean;
  /** The list of all its values, for an enum or a literal. */
  values?: unknown[];
  /** For a nullable type: the same type without null. */
  nonNull?: Converter;
  /** The wider type that it is a subset of, as for an integer or a refinement. */
  narrows?: Converter;

  // What it holds.

  /** It holds any number of elements: in an array or object (`json`), or in a Set or Map (`collection`). */
  container?: 'json' | 'collection';
  /** The type of a container's keys, unless any string will do. */
  keys?: Converter;
  /** The class whose fields it has. */
  target?: Class;
  /** That class's fields, once the type is bound to a mode. */
  members?: readonly Member[];
  /** Its value is a plain object with any of the target's fields, and not an instance. */
  partial?: boolean;
  /** The transparent class that it stands for. Such a type is a codec over the class's one field. */
  transparent?: Class;
  /** It is a reference: its JSON is the id of an object that lies elsewhere. */
  refers?: boolean;

  // Which other types it passes a value to.

  /** It is a union: it passes each value to one of several types. */
  choice?: boolean;
  /** The members of a union from a JSON Schema. They may lead back to it, so they are not its `parts`. */
  alternatives?(): Converter[];
  /** For a tagged union: the path of the tag. Empty if the object's only key is the tag. */
  tag?: KeyPath;
  /** For an envelope: the key under which the JSON of its one part lies. */
  contentKey?: string;
  /** For a recursive type: returns the real type, which was not yet built when this one was. */
  forwardsTo?(): Converter;
  /** For a DTO's untyped field: the type that it is read as under standard coercions. */
  coercesTo?: Converter;

  // Which of the user's functions it runs.

  /** A function of the user's converts other values to this type, as a coercion or as a codec. */
  converts?: 'coercion' | 'codec';
  /** A function of the user's transforms every value before its one part sees it. */
  prepares?: boolean;
  /** Its steps may return undefined, which means that the value is absent. */
  mayDrop?: boolean;
  /** Its steps are called for an absent value too. */
  takesAbsent?: boolean;

  // How its JSON is spelled.

  /** The format that it writes, where it has several: a date's format, or `string` or `number`. */
  wire?: string;
  /** It needs every digit of a number in JSON text, which a double would round. */
  needsDigits?: boolean;
}
