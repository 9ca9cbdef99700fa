import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { run, scratch } from './support.mjs';

const FLAGS = [
  ...['headless', 'disable-gpu', 'disable-quic', 'no-first-run', 'disable-sync'],
  ...['disable-background-networking', 'disable-component-update', 'dump-dom'],
  // Chromium will not start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['no-sandbox'] : []),
].map((flag) => `--${flag}`);

/** Opens the root page of a server that `handle` answers for, and gives its HTML once it has loaded. */
export async function visit(handle) {
  const server = createServer(handle);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const profile = `--user-data-dir=${mkdtempSync(join(scratch, 'profile-'))}`;
    const url = `http://127.0.0.1:${server.address().port}/`;
    return await run(scratch, process.env.CHROMIUM ?? 'chromium', ...FLAGS, profile, url);
  } finally {
    server.close();
    server.closeAllConnections();
  }
}
