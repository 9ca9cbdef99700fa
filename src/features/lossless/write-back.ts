import type { Mode } from '../../engine/converter.js';
import { deflateField } from '../../engine/deflate-field.js';
import { type Memory, type Notes, stage } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { type ClassProgram, locate } from '../../engine/program.js';
import { FAIL, type Run, type RunSettings } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt, putAt } from '../../support/key-paths.js';
import { type Dict, isObject, put } from '../../support/objects.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { holdsExactNumbers, writesText } from '../../types/numbers.js';
import { awaitFirstRead, changeOf, isStillLazy, UNCHANGED } from './baseline.js';
import { copyWithPlainNumbers } from './copies.js';
import { withoutHidden } from './hidden.js';
import type { LosslessClass } from './lossless-class.js';
import { MIRRORED } from './mirror.js';

/** Remembers all of an instance's JSON, and writes it back except for what the program has changed. */
export class LosslessMemory implements Memory {
  constructor(
    readonly source: Dict,
    readonly owner: LosslessClass,
    /** By field index. See `baseline.ts`. */
    readonly baseline: unknown[],
    /** The keys of `source` that hold objects, mirrored fields aside. */
    private readonly deepKeys: string[] | undefined,
    readonly notes: Notes | undefined,
    readonly original = source,
  ) {}

  get mode(): Mode {
    return this.owner.boundClass.mode.plain;
  }

  with(source: Dict, notes = this.notes): Memory {
    const { owner, baseline } = this;
    const isMirrored = (key: string) => baseline[owner.mirrorKeys.indexOf(key)] === MIRRORED;
    const deepKeys = Object.keys(source).filter((key) => isObject(source[key]) && !isMirrored(key));
    // The baseline is shared, since an unread field has yet to fill in its place.
    return new LosslessMemory(source, owner, baseline, deepKeys, notes, this.original);
  }

  deflate(self: Dict, program: ClassProgram, run: Run, depth: number): unknown {
    const outer = stage.get(run);
    if (outer === 'baseline') return this.source;
    // The source of a flattened instance has that place's prefix, and fits no other.
    const [now, asRead] = [program.mode.options, this.owner.boundClass.mode.options];
    // Likewise, a source that was read without `storage` cannot be written as stored data.
    const isUnfit = now.keyPrefix !== asRead.keyPrefix || (now.storage && !asRead.storage);
    if (outer === 'respelled' || isUnfit) return this.deflateAnew(self, program, run, depth);
    const writer = this.owner.writerFor(program);
    const json = outer
      ? this.deflateShared(writer, self, run, depth)
      : this.deflateCopy(writer, self, run, depth);
    // A null that only pads the array would be read as this field's value, so write the real one.
    for (const field of writer.nullableElements) {
      const isGap =
        getAt(json, field.names[0]!) === null && getAt(this.source, field.names[0]!) !== null;
      if (isGap) this.putField(json as Dict, field, deflateField(field, self, run, depth) ?? null);
    }
    return json;
  }

  copyFor(self: Dict, copy: Dict, settings: RunSettings): Memory {
    const { source, owner, deepKeys } = this;
    const baseline = [...this.baseline];
    for (const [index, field] of owner.fields.entries()) {
      const content = isStillLazy(baseline[index], field, self) && field.access.peek(copy);
      if (content instanceof Pending) awaitFirstRead(baseline, field, content, settings);
    }
    return new LosslessMemory(source, owner, baseline, deepKeys, this.notes, this.original);
  }

  /** Deflates the fields as for any instance, ignoring the source, and then adds the keys that belong to no field. */
  private deflateAnew(self: Dict, program: ClassProgram, run: Run, depth: number): unknown {
    const others = this.owner.otherKeysOf(this.source, run, depth) ?? {};
    const kept = others === FAIL ? FAIL : copyWithPlainNumbers(others, run, depth);
    if (kept === FAIL) return FAIL;
    return new KeptKeys(this.mode, kept as Dict).deflate(self, program, run, depth);
  }

  /** Deflates to JSON that shares objects with the source, or is the source if unchanged, which is fast to compare. */
  private deflateShared({ fields }: LosslessClass, self: Dict, run: Run, depth: number): unknown {
    let json = this.source;
    let ok = true;
    for (const field of fields) {
      const now = changeOf(field, this, self, run, depth);
      if (now === UNCHANGED) continue;
      if (now === FAIL && run.shouldStop(self, depth)) return FAIL;
      if (now === FAIL) ok = false;
      if (json === this.source) json = { ...json };
      this.putField(json, field, now);
    }
    return ok ? json : FAIL;
  }

  /** Deflates to the same JSON, but as a copy that shares nothing with the memory. */
  private deflateCopy(writer: LosslessClass, self: Dict, run: Run, depth: number): unknown {
    const { baseline } = this;
    const json = this.copyOfSource(writer, run, depth);
    if (json === FAIL) return FAIL;
    const values = writer.valuesOf(self);
    let ok = true;
    for (let index = 0; index < values.length; index++) {
      // Only a primitive can be its own baseline.
      if (Object.is(values[index], baseline[index]) && !writer.mayHide[index]) continue;
      if (this.writeField(json, writer.fields[index]!, self, run, depth)) continue;
      if (run.shouldStop(self, depth)) return FAIL;
      ok = false;
    }
    return ok ? json : FAIL;
  }

  private copyOfSource(writer: LosslessClass, run: Run, depth: number): Dict | typeof FAIL {
    const json = writer.shallowCopy(this.source);
    const isText = writesText.get(run);
    if (isText) holdsExactNumbers.set(run, true);
    if (isText || !this.deepKeys) return json;
    for (const key of this.deepKeys) {
      if (!Object.hasOwn(json, key)) continue;
      const copy = copyWithPlainNumbers(json[key], run, run.enter(depth, [key]));
      if (copy === FAIL) return FAIL;
      put(json, key, copy);
    }
    return json;
  }

  private writeField(json: Dict, field: BoundField, self: Dict, run: Run, depth: number): boolean {
    const isMirrored = field.writes && this.baseline[field.declared.index] === MIRRORED;
    const now = isMirrored
      ? deflateField(field, self, run, depth)
      : this.copyOfChange(field, self, run, depth);
    if (now === FAIL) return false;
    if (isMirrored && now !== undefined) json[field.names[0]![0] as string] = now;
    else if (now !== UNCHANGED) this.putField(json, field, now);
    return true;
  }

  private copyOfChange(field: BoundField, self: Dict, run: Run, depth: number): unknown {
    stage.set(run, 'nested');
    const now = changeOf(field, this, self, run, depth);
    stage.set(run, undefined);
    if (!isObject(now) || writesText.get(run)) return now;
    return copyWithPlainNumbers(now, run, run.enter(depth, field.names[0]!));
  }

  private putField(json: Dict, field: BoundField, now: unknown): void {
    // A copy under another of the field's names was never read, so it may hold what is hidden.
    const asRead = this.owner.fields[field.declared.index];
    for (const keys of now === undefined || field.names.length > 1 ? field.names : []) {
      const copy = now === undefined ? undefined : getAt(json, keys);
      putAt(json, keys, withoutHidden(copy, field, asRead));
    }
    if (now !== undefined) putAt(json, locate(field, this.source), now);
  }
}
