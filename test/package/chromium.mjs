import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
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

/** Gives `use` a tab to type and click in. An error in the page's own code fails it. */
export async function withTab(use) {
  const program = process.env.CHROMIUM ?? 'chromium';
  const path = await run(scratch, 'sh', '-c', 'command -v "$0"', program);
  const browser = await chromium.launch({ executablePath: path.trim(), args: ['--disable-quic'] });
  try {
    const tab = await browser.newPage();
    const crash = new Promise((_, reject) => tab.on('pageerror', reject));
    return await Promise.race([use(tab), crash]);
  } finally {
    await browser.close();
  }
}

/** Waits until an element has exactly this text. */
export const shows = (tab, text) => tab.getByText(text, { exact: true }).waitFor();
