// From `embody/mini`, so that a process which times that entry loads no other.
import { Attr, Model, t } from 'embody/mini';
import { declare } from './shape.mjs';

export function embodyType(shape) {
  const classes = declare(shape);
  const scalars = {
    string: String,
    number: Number,
    boolean: Boolean,
    date: Date,
    unknown: t.unknown,
  };
  function typeOf({ kind, name, of, nullable }) {
    const type = scalars[kind] ?? classes[name] ?? t[kind](typeOf(of));
    return nullable ? t.nullable(type) : type;
  }
  for (const { name, fields } of shape.classes) {
    if (fields.length === 0) Model(classes[name]);
    for (const [key, type] of fields)
      Attr(typeOf(type), { optional: type.optional })(classes[name].prototype, key);
  }
  return { classes, type: typeOf(shape.root) };
}
