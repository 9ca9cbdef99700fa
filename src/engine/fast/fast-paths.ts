import type { Mode } from '../converter.js';
import type { FastPaths } from '../parts.js';
import { compileDeflater } from './compile-deflater.js';
import { compileInflater } from './compile-inflater.js';
import { compileLoop } from './compile-loop.js';
import { directDeflater, directInflater } from './direct-fields.js';

// Nothing in this folder holds a rule. It only spares calls that would have changed nothing.

const compiles = ({ options }: Mode) => options.compile;

export const allFastPaths: FastPaths = {
  fieldInflater: directInflater,
  fieldDeflater: directDeflater,
  inflater: (parts, mode) => (compiles(mode) ? compileInflater(parts) : undefined),
  deflater: (parts, mode) => (compiles(mode) ? compileDeflater(parts) : undefined),
  loop: (loop, mode) => (compiles(mode) ? compileLoop(loop) : undefined),
};
