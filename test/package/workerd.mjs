// Wrangler only bundles here. Its own server would also ask Cloudflare about this machine's location.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { startServer } from './server.mjs';
import { node, read, write } from './support.mjs';

/** The code that `wrangler deploy` would upload. */
export async function bundleWorker(folder, entry) {
  const flags = ['--dry-run', '--minify', '--outdir', 'dist'];
  await node(folder, 'node_modules/wrangler/bin/wrangler.js', 'deploy', entry, ...flags);
  return read(folder, 'dist', entry.replace(/^.*\//, '').replace(/\.ts$/, '.js'));
}

const configWith = (date) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [(
      name = "main",
      worker = (modules = [(name = "main", esModule = embed "worker.js")], compatibilityDate = "${date}"),
    )],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`;

/** Runs a bundle in the workerd that Wrangler brings. */
export function startWorker(folder, code) {
  const { compatibility_date: date } = JSON.parse(read(folder, 'wrangler.json'));
  write(folder, { 'worker.js': code, 'workerd.capnp': configWith(date) });
  const { default: workerd } = createRequire(join(folder, 'package.json'))('workerd');
  return startServer(folder, workerd, 'serve', '--control-fd=1', 'workerd.capnp');
}
