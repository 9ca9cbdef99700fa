import type { FileOptions, ModuleNames } from '../../schema/typings/file.js';

// What `embody types` and the process that runs the modules tell each other.

export interface ModuleFile extends ModuleNames {
  /** Its real path. */
  file: string;
  /** Its path as the user gave it. */
  shown: string;
}

export interface Job {
  modules: ModuleFile[];
  options: FileOptions;
  /** tsx's entry point, if it is installed. */
  loader?: string;
  /** The folder that has what the project's compiler made of each source file, if that has run. */
  compiled?: string;
}

export type Outcome = { source: string } | { problems: string[] };
