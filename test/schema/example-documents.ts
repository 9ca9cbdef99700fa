import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(__dirname, '../../node_modules/@readme/oas-examples');

/** Every document of @readme/oas-examples, from Swagger 2.0 to OpenAPI 3.1, as JSON and as YAML. */
export const EXAMPLE_DOCUMENTS = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => /^\d.*\.(json|yaml)$/.test(name))
  .sort()
  .map((name) => ({ name, text: readFileSync(join(folder, name), 'utf8') }));
