import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

const STRICT =
  '--ignoreConfig --noEmit --strict --skipLibCheck --target es2022 --module node20 --types node';

test.each([
  ['standard', ''],
  ['legacy', '--experimentalDecorators --emitDecoratorMetadata'],
])('the typings and the examples hold with %s decorators', (_, flags) => {
  for (const subject of [`${STRICT} test/project/typings.mts`, '-p examples']) {
    const command = [
      require.resolve('typescript/bin/tsc'),
      ...`${subject} ${flags}`.trim().split(' '),
    ];
    const { stdout, status } = spawnSync(process.execPath, command, {
      cwd: resolve(__dirname, '../..'),
      encoding: 'utf8',
    });
    expect([stdout, status]).toEqual(['', 0]);
  }
});
