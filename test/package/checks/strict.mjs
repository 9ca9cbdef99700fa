// `embody/strict` under each compiler: it refuses what it should, and changes nothing if not imported.
import { join } from 'node:path';
import { test } from 'node:test';
import { here, node, read, TSC, tsconfig, write } from '../support.mjs';

const strict = read(here, '../project/typings-strict.mts').replace(
  "import { Decimal } from 'decimal.js';",
  'declare class Decimal { constructor(text: string); toString(): string }',
);
const loose = strict.replace("import 'embody/strict';", '').replaceAll('@ts-expect-error', '');

export function check({ installed }) {
  for (const [version, tsc] of Object.entries(TSC)) {
    for (const [name, source] of Object.entries({ strict, loose })) {
      test(`${name} types hold under tsc ${version}`, async () => {
        for (const experimentalDecorators of [false, true]) {
          const folder = write(join(installed, `${name}-${version}`), {
            'consumer.mts': source,
            'tsconfig.json': tsconfig(['consumer.mts'], { experimentalDecorators, noEmit: true }),
          });
          await node(folder, tsc);
        }
      });
    }
  }
}
