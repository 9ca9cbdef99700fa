import { deepEqual } from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { here, read, run, scratch, write } from '../support.mjs';
import { expected } from './toolchains.mjs';

const FLAGS = [
  ...['headless', 'disable-gpu', 'disable-quic', 'no-first-run', 'disable-sync'],
  ...['disable-background-networking', 'disable-component-update', 'dump-dom'],
  // Chromium will not start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['no-sandbox'] : []),
].map((flag) => `--${flag}`);

async function resultInChromium(script, headers) {
  const server = createServer(({ url }, response) => {
    const isPage = url === '/';
    const type = `text/${isPage ? 'html' : 'javascript'}; charset=utf-8`;
    response.writeHead(200, { 'content-type': type, ...headers });
    response.end(isPage ? '<body><script src="page.js"></script></body>' : script);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const profile = `--user-data-dir=${mkdtempSync(join(scratch, 'profile-'))}`;
    const url = `http://127.0.0.1:${server.address().port}/`;
    const page = await run(scratch, process.env.CHROMIUM ?? 'chromium', ...FLAGS, profile, url);
    return JSON.parse(decodeURIComponent(/<body>(.*)<\/body>/s.exec(page)[1]));
  } finally {
    server.close();
  }
}

export function check({ installed }) {
  const folder = write(join(installed, 'browser'), {
    'consumer.ts': read(here, 'consumer.ts'),
    'page.ts': read(here, 'page.ts'),
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true, target: 'es2022' } },
  });
  // class-transformer has three builds, and each keeps its own metadata.
  for (const [field, strict] of [
    ['module', false],
    ['module', true],
    ['es2015', true],
    ['main', true],
  ]) {
    test(`Chromium, bundled by "${field}"${strict ? ', with no unsafe-eval' : ''}`, async () => {
      const { outputFiles } = buildSync({
        entryPoints: [join(folder, 'page.ts')],
        mainFields: [field, 'main'],
        bundle: true,
        minify: true,
        write: false,
      });
      const headers = strict ? { 'content-security-policy': "default-src 'self'" } : {};
      deepEqual(await resultInChromium(outputFiles[0].text, headers), {
        report: { ...expected, managedAfterNew: false },
        password: 'secret',
        written: { email: 'a@example.com' },
        refusal: '$.email: email must be an email',
        generates: !strict,
      });
    });
  }
}
