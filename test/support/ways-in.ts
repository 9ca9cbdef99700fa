import { defineClass } from 'embody';
import { mapper } from './mapper';

/** Each way for a value to get into a field. It takes the field's options, and gives its value. */
export const WAYS: Record<string, (field: any, value: unknown) => unknown> = {
  fromJSON: (x, value) => mapper.fromJSON(defineClass('Box', { x }), { x: value }).x,
  parse: (x, value) => mapper.parse(defineClass('Box', { x }), JSON.stringify({ x: value })).x,
  create: (x, value) => mapper.create(defineClass('Box', { x }), { x: value }).x,
  patch: (x, value) => mapper.patch(new (defineClass('Box', { x }))(), { x: value }).x,
  assignment: (x, value) =>
    Object.assign(new (defineClass('Box', { x }, { checkWrites: true }))(), { x: value }).x,
  'lazy read': (x, value) =>
    mapper.fromJSON(defineClass('Box', { x: { ...x, lazy: true } }), { x: value }).x,
};
