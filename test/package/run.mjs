// npm run test:package [-- NAME …]: the packed library, as its users install, compile and bundle it.
// Each file of checks/ exports `check`, which registers its tests.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { here, install, pack } from './support.mjs';

const all = readdirSync(join(here, 'checks')).map((file) => basename(file, '.mjs'));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const modules = await Promise.all(chosen.map((name) => import(`./checks/${name}.mjs`)));

const tarball = await pack();
const installed = await install('from-pack', tarball);

for (const { check } of modules) check({ tarball, installed });
