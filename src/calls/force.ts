import { Run } from '../engine/run.js';
import { dropRepeatedIssues } from '../support/errors.js';
import { opaque } from '../types/stand-ins.js';
import { InstanceWalker } from './instance-walker.js';
import { runStep } from './perform.js';
import type { Settings } from './settings.js';

/** Reads every field in a tree, and throws all the issues that this brings out. */
export function forceTree<T>(root: T, settings: Settings): T {
  const run = new Run(settings);
  const walker = new InstanceWalker(run, { forces: () => true });
  runStep((value, _, depth) => walker.walk(opaque, value, settings.mode, depth), root, run);
  dropRepeatedIssues(run.issues);
  return run.finish(root);
}
