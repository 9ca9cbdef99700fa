import { between, layOut, list } from './layout.js';

/** What a module may import from embody, in order. */
const NAMES = ['Attr', 'Model', 'Obj', 'type Ref', 't', 'type Type', 'type TypeLike'];

/** The import that each of these needs under `embody/mini`. */
const FEATURES = { Blob: 'binary', File: 'binary', rest: 'layout', unknownKeys: 'unknown-keys' };

const from = (names: string[], module: string) =>
  names.length > 0 ? [layOut(between('import ', list('{}', names), ` from '${module}';`))] : [];

/** The imports of a module that uses these names and options of embody's, and these rules. */
export function importsSource(used: Set<string>, rules: string[], mini: boolean): string {
  const own = NAMES.filter((name) => used.has(name.replace('type ', '')));
  return [
    ...from(rules, 'class-validator'),
    ...(mini ? miniImports(own, used) : from(own, 'embody')),
    ...from(used.has('endpoint') ? ['endpoint'] : [], 'embody/client'),
  ].join('\n');
}

function miniImports(names: string[], used: Set<string>): string[] {
  const features = Object.entries(FEATURES).flatMap(([use, name]) => (used.has(use) ? name : []));
  return [
    ...from(
      names.filter((name) => name !== 't'),
      'embody/mini',
    ),
    ...(used.has('t') ? ["import * as t from 'embody/mini/t';"] : []),
    ...[...new Set(features)].sort().map((name) => `import 'embody/mini/${name}';`),
  ];
}
