// Keeps values in files, one each: `ledger.mjs record NAME VALUE`, then `ledger.mjs show NAME`.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const [action, name, value] = process.argv.slice(2);
const folder = '.scratch/ledger';

mkdirSync(folder, { recursive: true });
if (action === 'record') writeFileSync(`${folder}/${name}`, value);
else console.log(readFileSync(`${folder}/${name}`, 'utf8'));
