import { execFileSync } from 'node:child_process';

// What a program gets must not depend on the order in which it loads things.

const printedBy = (program: string) =>
  JSON.parse(execFileSync(process.execPath, ['-e', program], { encoding: 'utf8' }));

test('@Exclude holds once embody has loaded, for a class that embody/core has used', () => {
  const program = `
    const { Exclude } = require('class-transformer');
    const { defineClass, Mapper } = require('embody/core');
    const fields = { name: { type: String, lazy: true }, password: String };
    const users = [{}, { accessors: 'prototype' }].flatMap((options) => {
      const User = defineClass('User', fields, options);
      Exclude({ toPlainOnly: true })(User.prototype, 'password');
      return [{}, { lossless: true }].map((each) => Mapper.fromJSON(User, { name: 'a', password: 'b' }, each));
    });
    users.forEach((user) => Mapper.toJSON(user));
    require('embody');
    console.log(JSON.stringify(users.map((user) => Mapper.toJSON(user))));`;
  expect(printedBy(program)).toEqual(Array(4).fill({ name: 'a' }));
});

test('the first reference of a program may stand in a thunk, in a nested class', () => {
  const program = `
    const { defineClass, Mapper, t } = require('embody/core');
    const Item = defineClass('Item', { id: t.int, name: String });
    const Link = defineClass('Link', { to: () => t.ref(Item) });
    const after = (self) => console.log(JSON.stringify(self.link.to === self.items[0]));
    const Root = defineClass('Root', { link: Link, items: [Item] }, { after });
    Mapper.fromJSON(Root, { link: { to: 1 }, items: [{ id: 1, name: 'a' }] });`;
  expect(printedBy(program)).toBe(true);
});

test('args, immutable and transparent serve a class that was defined before they loaded', () => {
  const program = `
    const { fromJSON, Model, toJSON } = require('embody/mini');
    class Code { constructor(text) { this.text = text.toUpperCase(); } }
    Model({ args: { text: String }, immutable: true, transparent: true })(Code);
    try { fromJSON(Code, 'a'); } catch {}
    for (const name of ['transparent', 'immutable', 'args']) require('embody/mini/' + name);
    const code = fromJSON(Code, 'a');
    console.log(JSON.stringify([toJSON(code), Object.isFrozen(code)]));`;
  expect(printedBy(program)).toEqual(['A', true]);
});
