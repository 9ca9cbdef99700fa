import type { Converter, Mode } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { locate } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { mappingError, typeError } from '../../support/errors.js';
import { getAt, putAt } from '../../support/key-paths.js';
import { type Class, type Dict, put } from '../../support/objects.js';
import { isFile } from '../../types/binary.js';
import { isNullable } from '../../types/nullable.js';
import { boolean } from '../../types/scalars.js';
import { flatFields } from '../layout/flatten.js';
import { flattenedClass } from '../layout/modes.js';
import { contentPathOf, isEnvelope } from '../tags/cases.js';
import { isSkippedObject, withoutSkippedFlattened } from './blank-groups.js';
import { assignEntriesToFields } from './claims.js';
import { groupByFirstKey, type Entry, isKeyedEntry, KeyedEntry, entryUnder } from './entries.js';
import {
  checkboxTagOf,
  elementTypeAt,
  inputFieldsOf,
  isCheckbox,
  isList,
  shapingType,
  tagDepthOf,
  acceptsForm,
  typeOfField,
  typeUnder,
} from './wanted.js';

/** Arranges a form's entries as the JSON that a type expects. Inflation then converts and checks it. */
export class Shaper {
  /** For each list, the indexes that its elements had in the form. */
  readonly indexes = new Map<unknown, number[]>();
  /** How many list elements have been filled in because nothing was sent for them. */
  private paddedCount = 0;
  /** True if the option `blanks` is `'absent'` for what is being shaped. */
  private dropsBlanks: boolean;

  constructor(
    private readonly mode: Mode,
    private readonly run: Run,
    private readonly maxIndex: number,
  ) {
    this.dropsBlanks = mode.options.blanks === 'absent';
  }

  /** Returns the JSON for the entries under one name: a single value, a list or an object. */
  shape(type: Converter, given: Entry[], depth: number): unknown {
    const { mode } = this;
    if (depth > 0 && !given.some(isKeyedEntry)) return this.shapeValues(type, given, depth);
    const entries = normalizeCheckboxTag(given, checkboxTagOf(type, mode));
    const groups = groupByFirstKey(entries);
    const list = shapingType(type, [], mode);
    if (readsAsList(list, groups, mode)) return this.shapeList(list, groups, depth);
    return this.shapeObject(
      shapingType(type, outlineOf(groups, tagDepthOf(type)), mode),
      entries,
      depth,
    );
  }

  /** Shapes entries that have no further keys, as a checkbox's state, a single value or a list. */
  private shapeValues(type: Converter, values: Entry[], depth: number): unknown {
    const { mode } = this;
    const [first] = values;
    if (isCheckbox(type, mode)) return checkboxValueOf(values, shapingType(type, undefined, mode));
    const list = shapingType(type, [], mode);
    // Lone text is left to the coercions, since one of the user's may split it.
    const isLone = values.length === 1;
    const staysLone = !isList(type, mode) || !(isFile(first) || this.isBlankElement(list, values));
    if (isLone && !staysLone && !isFile(first)) return [];
    return isLone && staysLone ? first : this.shapeList(list, groupByFirstKey(values), depth);
  }

  /** Shapes entries as a list. It closes gaps, except in a tuple or a list of checkboxes. */
  private shapeList(type: Converter, groups: Map<string, Entry[]>, depth: number): unknown[] {
    const rows = this.entriesByIndex(groups, depth);
    const keepsPlaces = type.kind === 'tuple' || isCheckbox(elementTypeAt(type, 0), this.mode);
    const items: unknown[] = [];
    const indexes: number[] = [];
    for (const [index, entries] of rows) {
      const element = elementTypeAt(type, index);
      const isBlank = !keepsPlaces && this.isBlankElement(type, entries);
      if (keepsPlaces) this.padList(items, type, index, depth);
      if (isBlank && !isNullable(element)) continue;
      indexes[items.length] = index;
      items.push(isBlank ? null : this.shape(element, entries, this.run.enter(depth, [index])));
    }
    if (type.kind === 'tuple') this.padList(items, type, type.parts!.length, depth);
    this.indexes.set(items, indexes);
    return items;
  }

  /** Returns each element's entries, sorted by index. Entries with no index come last. */
  private entriesByIndex(groups: Map<string, Entry[]>, depth: number): [number, Entry[]][] {
    const rows: [number, Entry[]][] = [];
    for (const [key, entries] of groups) if (key) rows.push([Number(key), entries]);
    rows.sort(([a], [b]) => a - b);
    let last = rows.at(-1)?.[0] ?? -1;
    if (last > this.maxIndex) this.refuseIndex(depth, `an index may be at most ${this.maxIndex}`);
    for (const entry of groups.get('') ?? []) {
      if (isKeyedEntry(entry)) throw typeError(NEEDS_INDEX, 'array', {}, this.run.pathTo(depth));
      rows.push([++last, [entry]]);
    }
    return rows;
  }

  /** Pads `items` up to `length` with the values that stand for inputs which were not sent. */
  private padList(items: unknown[], type: Converter, length: number, depth: number): void {
    this.paddedCount += Math.max(length - items.length, 0);
    if (this.paddedCount > this.maxIndex) {
      this.refuseIndex(depth, `the lists skip more than ${this.maxIndex} indexes`);
    }
    while (items.length < length)
      items.push(this.valueWhenUnsent(elementTypeAt(type, items.length), []));
  }

  /** True if an element's inputs are all blank, and '' does not count as a value in this list. */
  private isBlankElement(list: Converter, entries: Entry[]): boolean {
    const isValue = acceptsForm(elementTypeAt(list, 0), Form.empty, this.mode) && !this.dropsBlanks;
    return !isValue && entries.every((entry) => entry === '');
  }

  /** Shapes entries as an object, each by the type of the field or the key that it belongs to. */
  private shapeObject(type: Converter, entries: Entry[], depth: number): Dict {
    if (!type.anything && !entries.every(isKeyedEntry)) {
      throw typeError(
        'the form has both a value for this name and keys under it',
        'object',
        'text',
        this.run.pathTo(depth),
      );
    }
    const fields = inputFieldsOf(type, this.mode);
    const named = flatFields(fields).filter(({ reads, declared }) => reads && !declared.rest);
    const claims = assignEntriesToFields(named, entries);
    const rest = fields.find(({ declared }) => declared.rest);
    const others = rest ? shapingType(rest.type, {}, this.mode) : type;
    const claimed = new Set(claims.flatMap(({ taken }) => taken));
    const json: Dict = {};
    for (const [key, group] of groupByFirstKey(entries.filter((entry) => !claimed.has(entry)))) {
      put(
        json,
        key,
        this.shape(typeUnder(key, others, this.mode), group, this.run.enter(depth, [key])),
      );
    }
    const { dropsBlanks } = this;
    for (const claim of withoutSkippedFlattened(fields, claims)) {
      const { field, name } = claim;
      const inner = isSkippedObject(claim) ? [''] : claim.inner;
      this.dropsBlanks = field.dropsBlanks;
      putAt(json, name, this.shape(typeOfField(field), inner, this.run.enter(depth, name)));
    }
    this.dropsBlanks = dropsBlanks;
    if (isEnvelope(type) && getAt(json, contentPathOf(type, this.mode)) === undefined)
      putAt(json, [type.contentKey], this.valueWhenUnsent(type.parts[0], []) ?? {});
    return type.partial ? json : this.addUnsentFields(json, fields, []);
  }

  /** Adds the required fields that a browser does not send when they are unticked or empty. */
  private addUnsentFields(json: Dict, fields: BoundField[], owners: Class[]): Dict {
    for (const field of fields) {
      const isSent = getAt(json, locate(field, json)) !== undefined;
      const inner = flattenedClass.get(field)?.fields.filter(({ reads }) => reads);
      if (inner && (isSent || field.required)) this.addUnsentFields(json, inner, owners);
      if (inner || isSent || !field.required) continue;
      putAt(json, field.names[0]!, this.valueWhenUnsent(typeOfField(field), owners));
    }
    return json;
  }

  /**
   * Returns the value that stands for sending nothing, such as false for a checkbox or [] for a
   * list. `owners` are the unsent classes around it, which stop the recursion.
   */
  private valueWhenUnsent(type: Converter, owners: Class[]): unknown {
    const { mode } = this;
    if (isCheckbox(type, mode)) return false;
    const tag = checkboxTagOf(type, mode);
    const start = tag === undefined ? undefined : { [tag]: 'false' };
    const inner = shapingType(type, start, mode);
    if (inner.container) return acceptsForm(inner, Form.array, mode) ? [] : {};
    if (isNullable(type)) return null;
    const { target } = inner;
    if (!target || inner.partial || owners.includes(target)) return undefined;
    const json = this.addUnsentFields({ ...start }, inputFieldsOf(inner, mode), [
      ...owners,
      target,
    ]);
    return Object.keys(json).length > 0 ? json : undefined;
  }

  private refuseIndex(depth: number, message: string): never {
    throw mappingError(
      'limit',
      message,
      { reason: 'index', max: this.maxIndex },
      this.run.pathTo(depth),
    );
  }
}

const NEEDS_INDEX =
  'keys after [] do not say which element they belong to; write a[0][b] for a[][b]';

/** Returns the entries with exactly one, 'true' or 'false', for a tag that is a checkbox. */
function normalizeCheckboxTag(entries: Entry[], tag: string | undefined): Entry[] {
  if (tag === undefined) return entries;
  const others = entries.filter((entry) => entryUnder(entry, [tag]) === undefined);
  const values = entries.flatMap((entry) => entryUnder(entry, [tag]) ?? []);
  const state =
    values.length === 1 ? boolean.coerce!(values[0] || 'off') : checkboxValueOf(values, boolean);
  return typeof state === 'boolean' ? [new KeyedEntry(tag, String(state)), ...others] : entries;
}

/** True if the type accepts an array, and every key is an index or is empty. */
function readsAsList(type: Converter, groups: Map<string, Entry[]>, mode: Mode): boolean {
  const keys = [...groups.keys()].filter(Boolean);
  if (!acceptsForm(type, Form.array, mode) || !keys.every((key) => /^(0|[1-9]\d*)$/.test(key)))
    return false;
  if (!type.anything) return true;
  // With no type to go by, it is a list only if that loses nothing.
  const hasGaps = keys.some((key) => Number(key) >= keys.length);
  return groups.size > 0 && !hasGaps && !groups.get('')?.some(isKeyedEntry);
}

/**
 * Returns an object with each key's first entry, `levels` deep, which is enough to select a class
 * by.
 */
function outlineOf(groups: Map<string, Entry[]>, levels: number): Dict {
  const outline = (entries: Entry[]) =>
    levels > 1 && isKeyedEntry(entries[0])
      ? outlineOf(groupByFirstKey(entries), levels - 1)
      : entries[0];
  return Object.fromEntries([...groups].map(([key, entries]) => [key, outline(entries)]));
}

/**
 * Returns a checkbox's value from the values sent under its name. A hidden input of the same name
 * may stand for the unticked state, so of several values, one that is true wins.
 */
function checkboxValueOf(values: Entry[], type: Converter): unknown {
  const states = values.map((value) => boolean.coerce!(value));
  // A literal such as `true` has no coercion of its own from "on".
  if (values.length === 1) return (type.values && states[0]) ?? values[0];
  const areStates = states.every((state, index) => state !== undefined || values[index] === '');
  return areStates ? states.includes(true) : values;
}
