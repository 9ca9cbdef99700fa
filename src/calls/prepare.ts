import type { Converter, Mode } from '../engine/converter.js';
import { cacheCodeCompiledBy } from '../engine/fast/generate.js';
import { bindClass } from '../metadata/bind.js';
import { typesIn } from '../metadata/find-field.js';
import { rootDeflater, rootInflater, rootOf } from './root.js';

/** Makes the steps for all that the types reach, which checks each class and compiles its code. */
export function prepareTypes(types: readonly unknown[], mode: Mode): void {
  cacheCodeCompiledBy(() => {
    for (const type of types) {
      const root = rootOf(type, mode);
      rootInflater(root);
      rootDeflater(root);
      refuseUnmapped(root.type, mode);
      // Some steps wait for their first value: those behind a coercion, a recursive type or a lazy field.
      for (const inner of typesIn(root.type, mode, ({ mapped }) => mapped)) {
        if (!inner.target && !inner.container) continue;
        inner.inflater({ mode });
        inner.deflater({ mode });
      }
    }
  });
}

/** A class with no fields could not be written, unless a tag stands for it. */
function refuseUnmapped(type: Converter, mode: Mode): void {
  const written = [...typesIn(type, mode, ({ mapped, writes }) => mapped && writes)];
  const cases = written.flatMap(({ tag, contentKey, parts }) =>
    (tag ?? contentKey) === undefined ? [] : parts!,
  );
  for (const { target } of written) {
    if (target && !cases.some((each) => each.target === target))
      bindClass(target, mode).refuseIfUnmapped();
  }
}
