import { deflateFields, writtenFields } from '../engine/deflate-class.js';
import type { Memory } from '../engine/memory.js';
import type { WrittenField } from '../engine/parts.js';
import type { ClassProgram } from '../engine/program.js';
import { FAIL, type Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { cached } from '../support/cache.js';
import { putAt, withExtras } from '../support/key-paths.js';
import type { Dict } from '../support/objects.js';
import { looseDeflater } from './unknown.js';

/** The memory of keys that no field took. They are written back after the fields. */
export class KeptKeys implements Memory {
  constructor(readonly source: Dict) {}

  withSource(source: Dict): Memory {
    return new KeptKeys(source);
  }

  deflate(self: Dict, program: ClassProgram, run: Run, depth: number): unknown {
    const { fields, deflateKept } = writerOf(program);
    const json = deflateFields(fields, self, run, depth);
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
