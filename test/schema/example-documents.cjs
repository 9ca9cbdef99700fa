const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const folder = join(__dirname, '../../node_modules/@readme/oas-examples');

/** Every document of @readme/oas-examples, from Swagger 2.0 to OpenAPI 3.1, as JSON and as YAML. */
exports.EXAMPLE_DOCUMENTS = readdirSync(folder, { recursive: true, encoding: 'utf8' })
  .filter((name) => /^\d.*\.(json|yaml)$/.test(name))
  .sort()
  .map((name) => ({ name, text: readFileSync(join(folder, name), 'utf8') }));
