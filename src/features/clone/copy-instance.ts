import { type Converter, holdsReference, type Mode } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import { Pending } from '../../engine/pending.js';
import { FAIL, type Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { construct, whileConstructing } from '../../metadata/construct.js';
import type { Plan } from '../../metadata/plan.js';
import { classOf, type Dict, put } from '../../support/objects.js';
import { setMemory } from '../../types/set-memory.js';
import { opaque } from '../../types/stand-ins.js';
import { noteBuilt, wasBuilt } from '../managed/built.js';
import { reopen } from '../managed/reopen.js';

/** What copying an instance needs of the copy that it is part of. */
export interface Copying {
  readonly run: Run;
  readonly mode: Mode;
  copy(type: Converter, value: unknown, depth: number): unknown;
  note<T>(original: object, copy: T): T;
}

/**
 * Copies an instance with all that it keeps, and runs none of its rules, coercions or hooks.
 * `changed` has the fields that are to hold something else.
 */
export function copyInstance(
  copying: Copying,
  self: Dict,
  depth: number,
  changed?: Map<string, unknown>,
): unknown {
  const { run, mode } = copying;
  const boundClass = bindClass(classOf(self), mode);
  const fields = boundClass.fields.filter(({ computed }) => !computed);
  const contentOf = (field: BoundField) =>
    changed?.has(field.key) ? changed.get(field.key) : copyContent(copying, field, self, depth);
  const copyContents = () => fields.map(contentOf);

  // A constructor that takes the fields needs them first. Any other lets them lead back to it.
  copying.note(self, FAIL);
  const given = boundClass.plan.options.create && copyContents();
  if (run.issues.length > 0) return FAIL;
  const copy = run.attempt(depth, 'constraint', () => newInstance(boundClass.plan, fields, given));
  if (copy === FAIL) return FAIL;
  copying.note(self, copy);
  const contents = given || copyContents();
  if (run.issues.length > 0) return FAIL;

  return run.attempt(depth, 'coercion', () => {
    const finish = reopen(boundClass, copy, self, run.settings);
    // What the constructor worked out from changed fields is newer than the original's.
    const keys = Object.keys(self).filter((key) => !changed || !Object.hasOwn(copy, key));
    for (const key of keys)
      if (!boundClass.plan.byKey.has(key)) copyProperty(copying, key, self, copy, depth);
    for (const [index, field] of fields.entries()) store(field, self, copy, contents[index], run);
    for (const { key } of fields) if (wasBuilt(self, key)) noteBuilt(copy, key, true);
    finish();
    const remembered = memory.get(self);
    if (remembered) setMemory(copy, remembered.copyFor?.(self, copy, run.settings) ?? remembered);
    return copy;
  });
}

function copyContent(copying: Copying, field: BoundField, self: Dict, depth: number): unknown {
  const content = field.access.peek(self);
  const inner = copying.run.enter(depth, field.names[0]!);
  if (!(content instanceof Pending)) return copying.copy(field.type, content, inner);
  // The raw value is not of the field's type yet.
  const raw = holdsReference(field.type) ? content.raw : copying.copy(opaque, content.raw, inner);
  return new Pending(raw, content.path, content.mode, content.secret);
}

function newInstance(plan: Plan, fields: BoundField[], contents: unknown[] | undefined): Dict {
  if (!contents) return construct(plan);
  const values: Dict = {};
  for (const [index, { key }] of fields.entries()) {
    const content = contents[index];
    if (content !== undefined && !(content instanceof Pending)) put(values, key, content);
  }
  return whileConstructing(plan, () => plan.options.create!(values)) as Dict;
}

function copyProperty(copying: Copying, key: string, self: Dict, copy: Dict, depth: number): void {
  // A function that the constructor made is bound to its own instance.
  if (Object.isFrozen(copy) || (Object.hasOwn(copy, key) && typeof copy[key] === 'function'))
    return;
  put(copy, key, copying.copy(opaque, self[key], copying.run.enter(depth, [key])));
}

function store({ access, key }: BoundField, self: Dict, copy: Dict, content: unknown, run: Run) {
  const isThere = Object.is(access.peek(copy), content) && key in copy === key in self;
  if (isThere && !access.takesOver) return;
  if (Object.hasOwn(self, key)) access.store(copy, content, run.settings);
  else access.replace(copy, content, run.settings);
}
