import type { Mode } from '../engine/converter.js';
import { deflateFields, writtenFields } from '../engine/deflate-class.js';
import { type Memory, memory, type Notes } from '../engine/memory.js';
import type { WrittenField } from '../engine/parts.js';
import type { ClassProgram } from '../engine/program.js';
import { FAIL, type Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { cached } from '../support/cache.js';
import { putAt, withExtras } from '../support/key-paths.js';
import type { Dict } from '../support/objects.js';
import { setMemory } from './set-memory.js';
import { looseDeflater } from './unknown.js';

/** Has an instance that was read under `mode` write back these keys, in place of any that it kept. */
export function rememberKeys(self: object, mode: Mode, source: Dict): void {
  const old = memory.get(self);
  setMemory(self, old?.original ? old.with(source) : new KeptKeys(mode, source, old?.notes));
}

/** Adds to the notes of an instance that was read under `mode`. */
export function addNotes(self: object, mode: Mode, notes: Notes): void {
  const old = memory.get(self) ?? new KeptKeys(mode, {});
  setMemory(self, old.with(old.source, { ...old.notes, ...notes }));
}

/** The memory of keys that no field took. They are written back after the fields. */
export class KeptKeys implements Memory {
  constructor(
    readonly mode: Mode,
    readonly source: Dict,
    readonly notes?: Notes,
  ) {}

  with(source: Dict, notes = this.notes): Memory {
    return new KeptKeys(this.mode, source, notes);
  }

  deflate(self: Dict, program: ClassProgram, run: Run, depth: number): unknown {
    const { fields, deflateKept } = writerOf(program);
    const json = deflateFields(fields, self, run, depth);
    if (Object.keys(this.source).length === 0) return json;
    const kept = deflateKept(this.source, run, depth);
    if (json === FAIL || kept === FAIL) return FAIL;
    // Under another naming, a kept key could pass for a field.
    for (const { mapped, names } of program.fields) {
      if (mapped) putAt(kept as Dict, names[0]!, undefined);
    }
    for (const keys of program.withheld) putAt(kept as Dict, keys, undefined);
    return withExtras(json, kept as Dict);
  }
}

const writers = new WeakMap<ClassProgram, { fields: WrittenField[]; deflateKept: Step }>();

const writerOf = (program: ClassProgram) =>
  cached(writers, program, () => ({
    fields: writtenFields(program),
    deflateKept: looseDeflater(program.mode, true),
  }));
