import { spawnSync } from 'node:child_process';

function run(...args: string[]) {
  const { stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  return (stdout + stderr).trim();
}

const USE = `
  const User = defineClass('User', { age: Number, password: { type: String, output: false } });
  const errors = validateSync(plainToInstance(User, { age: 'x', password: 'a' }));
  console.log(errors[0].constraints.type, instanceToPlain(plainToInstance(User, { age: 1, password: 'a' })));`;

const REQUIRES = `
  const { instanceToPlain, plainToInstance } = require('class-transformer');
  const { validateSync } = require('class-validator');
  const { defineClass } = require('embody');`;

const IMPORTS = `
  import { instanceToPlain, plainToInstance } from 'class-transformer';
  import { validateSync } from 'class-validator';
  import { defineClass } from 'embody';`;

const asModule = (source: string) => ['--input-type=module', '-e', source];

test.each([
  ['required first', ['-e', `require('embody/register'); ${REQUIRES} ${USE}`]],
  ['required last', ['-e', `${REQUIRES} require('embody/register'); ${USE}`]],
  ['imported last', asModule(`${IMPORTS} import 'embody/register'; ${USE}`)],
  ['preloaded', ['-r', 'embody/register', ...asModule(IMPORTS + USE)]],
])('embody/register takes hold when it is %s', (_, args) => {
  expect(run(...args)).toBe('age: expected a number, got "x" { age: 1 }');
});

describe('a library that has changed is refused at start-up', () => {
  const executor = `require('class-transformer/cjs/TransformOperationExecutor').TransformOperationExecutor`;

  test.each([
    ['a method is gone', `delete ${executor}.prototype.getKeys`, 'compat'],
    [
      'its functions use another executor',
      `require('class-transformer').instanceToPlain = (value) => ({ ...value })`,
      'compat',
    ],
    [
      'a table is gone',
      `delete require('class-transformer/cjs/storage').defaultMetadataStorage._excludeMetadatas`,
      'compat',
    ],
    [
      'its functions pass its class by',
      `require('class-validator').validateSync = () => []`,
      'register',
    ],
  ])('%s', (_, change, entry) => {
    expect(run('-e', `${change}; require('embody/${entry}')`)).toMatch(
      /DefinitionError: embody cannot work safely with this class-/,
    );
  });
});

test('a second copy of either library is reported', () => {
  const again = (name: string) => `
    require('embody/register');
    const copies = Object.keys(require.cache).filter((path) => path.includes('/${name}/'));
    for (const path of copies) require.cache[path.replace('/${name}/', '/other/node_modules/${name}/')] = require.cache[path];
    for (const path of copies) delete require.cache[path];
    require('${name}').IsInt?.()({}, 'n');`;
  expect(run('-e', again('class-validator'))).toContain(
    'a second copy of class-validator is in use',
  );
  expect(run('-e', again('class-transformer'))).toContain('class-transformer is loaded from both');
});

test('so is one that is loaded some time after start-up', () => {
  const program = `
    require('embody/register');
    setTimeout(() => {
      for (const path of Object.keys(require.cache)) delete require.cache[path];
      require('class-validator');
    }, 20);`;
  expect(run('-e', program)).toContain('a second copy of class-validator is in use, from ');
});

test('NestJS’s mapped types carry a model’s decorators with only embody loaded, and under any constructor', () => {
  const program = `
    import { Attr, Mapper } from 'embody';
    import { OmitType } from '@nestjs/mapped-types';
    class User { constructor(fields) { Object.assign(this, { id: fields.id }); } }
    for (const key of ['id', 'name']) Attr(String)(User.prototype, key);
    Attr(String, { output: false })(User.prototype, 'password');
    const Create = OmitType(User, ['id']);
    console.log(Mapper.stringify(Mapper.fromJSON(Create, { id: 'a', name: 'b', password: 'c' })));`;
  expect(run(...asModule(program))).toBe('{"name":"b"}');
});
