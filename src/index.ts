import { readForeignDecorators } from './interop/declarations.js';
import { useInterop } from './metadata/plan.js';

useInterop(readForeignDecorators);

export * from './core.js';
