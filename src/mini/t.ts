// For `import * as t`, from which every bundler drops the types that a program does not use.
export * from '../mapper/t.js';
