import { optionsWhere } from '../../catalog/tables.js';
import type { Mode } from '../../engine/converter.js';
import { runGeneratedCode, quoted } from '../../engine/fast/generate.js';
import type { ClassProgram } from '../../engine/program.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { placeOf, readsNull } from '../../metadata/places.js';
import { cached } from '../../support/cache.js';
import { type Class, type Dict, isBuiltInKey, isObject } from '../../support/objects.js';
import { spellings } from '../text/exact-numbers.js';
import { type KeyHandler, makeClassKeyHandler } from '../unknown-keys/handler.js';
import { isElement } from './baseline.js';
import { holdsRestricted } from './hidden.js';
import { mirrorKeysOf } from './mirror.js';

/** Data and functions that are computed once for a class, so that remembering and writing an instance is fast. */
export class LosslessClass {
  readonly fields: readonly BoundField[];
  /** By field index: the JSON key of a field that may be mirrored. See `mirror.ts`. */
  readonly mirrorKeys: (string | undefined)[];
  /** By field index: true if its source may hold hidden keys, so it is never written back unchecked. */
  readonly mayHide: boolean[];
  readonly nullableElements: BoundField[];
  readonly shallowCopy = (json: Dict): Dict => ({ ...json });
  /** Counts a JSON object's values that are objects. Returns `Infinity` if a number has a recorded spelling. */
  readonly countObjects = (json: Dict): number =>
    spellings.get(json) ? Infinity : Object.values(json).filter(isObject).length;
  /** Returns, by field index, the value of each written data property, and `NOT_DATA` for any other field. */
  readonly valuesOf: (self: Dict) => unknown[];
  /** Returns a copy of the keys that belong to no field, tags included. */
  readonly otherKeysOf: KeyHandler;

  constructor(readonly boundClass: BoundClass) {
    const { fields, mode } = boundClass;
    this.fields = fields;
    this.otherKeysOf = makeClassKeyHandler(boundClass, 'keep', [])!;
    this.mirrorKeys = mirrorKeysOf(boundClass);
    this.nullableElements = fields.filter((f) => f.writes && isElement(f) && readsNull(placeOf(f)));
    this.mayHide = fields.map(holdsRestricted);
    const keys = fields.map((field) => (isData(field) ? field.key : undefined));
    this.valuesOf = (self) => keys.map((key) => (key === undefined ? NOT_DATA : self[key]));
    const loads = keys.map((key) => (key === undefined ? 'NOT_DATA' : `self[${quoted(key)}]`));
    // The compiled functions do the same, but have inline caches for this class alone.
    const compiled =
      mode.options.compile &&
      runGeneratedCode<Partial<LosslessClass>>(
        { NOT_DATA, SPELLINGS: spellings.key },
        `return {
          shallowCopy: (json) => ({ ...json }),
          valuesOf: (self) => [${loads.join()}],
          countObjects(json) {
            let count = 0;
            for (const key in json) if (typeof json[key] === "object" && json[key] !== null) count++;
            return json[SPELLINGS] ? Infinity : count;
          },
        }`,
      );
    Object.assign(this, compiled);
  }

  private lastWriter: { program: ClassProgram; writer: LosslessClass } | undefined;

  /** Returns this class as bound for a write: the call decides what is hidden, and the keys stay as they were read. */
  writerFor(program: ClassProgram): LosslessClass {
    if (this.lastWriter?.program === program) return this.lastWriter.writer;
    const { options } = this.boundClass.mode;
    const keyOptions = Object.fromEntries(
      KEY_OPTIONS.map((name) => [name, (options as Dict)[name]]),
    );
    const mode = program.mode.with({ ...keyOptions, takenKeys: options.takenKeys });
    const writer = losslessClassOf(program.target, mode);
    if (program.target === this.boundClass.target) this.lastWriter = { program, writer };
    return writer;
  }
}

const KEY_OPTIONS = /* @__PURE__ */ optionsWhere('call', ({ readsKeys }) => readsKeys);

/** Stands for a field that is no data property. It is an object, so it is never taken for an unchanged primitive. */
const NOT_DATA = {};

const isData = (field: BoundField) =>
  field.writes && !field.access.runsCode && field.isBare('deflater') && !isBuiltInKey(field.key);

const classes = new WeakMap<BoundClass, LosslessClass>();

/** Returns the cached `LosslessClass`. It uses `copies`, since a baseline must share nothing with the instance. */
export function losslessClassOf(target: Class, mode: Mode): LosslessClass {
  const { storage } = mode.options;
  const boundClass = bindClass(target, mode.plain.during({ copies: true, storage }));
  return cached(classes, boundClass, () => new LosslessClass(boundClass));
}
