/* global expect, test */
const { Exclude } = require('class-transformer');
const { Mapper } = require('embody');
const { defineClass } = require('embody/mini');

test('a class from embody/mini is mapped by embody, with its @Exclude', () => {
  const Account = defineClass('Account', { at: Date, password: String });
  Exclude({ toPlainOnly: true })(Account.prototype, 'password');
  const account = Mapper.fromJSON(Account, { at: '2022-08-20', password: 'secret' });
  expect(Mapper.toJSON(account)).toEqual({ at: '2022-08-20T00:00:00.000Z' });
});
