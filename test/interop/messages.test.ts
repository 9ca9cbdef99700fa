import { IsEmail, IsNotEmpty, Max, MinLength, ValidateBy } from 'class-validator';
import { Attr, plainMessages, t } from 'embody';
import { errorOf, mapper } from '../support/mapper';

class Signup {
  @Attr(String) @MinLength(3, { context: { id: 'short' } }) name!: string;
  @Attr(String, { message: 'the field’s' })
  @IsNotEmpty({ message: 'the rule’s' })
  @IsEmail()
  email!: string;
  @Attr(t.int) @Max(9) age!: number;
}

test('a rule’s issue has its arguments, its context and its field', () => {
  const [{ details }] = errorOf(() =>
    mapper.fromJSON(Signup, { name: 'a', email: 'a@b.cd', age: 1 }),
  ).issues;
  expect(details).toMatchObject({
    reason: 'rule',
    args: [3],
    context: { id: 'short' },
    field: { key: 'name' },
  });
});

test('a rule’s own message wins over the field’s, and that over messages', () => {
  const read = (email) =>
    errorOf(() =>
      mapper.fromJSON(Signup, { name: 'a', email, age: 10 }, { messages: plainMessages }),
    ).byField();
  expect(read('')).toEqual({
    name: ['Enter at least 3 characters'],
    email: ['the field’s', 'the rule’s'],
    age: ['Enter 9 or less'],
  });
  expect(read(undefined).email).toEqual(['the rule’s']);
});

test('messages hold for an asynchronous rule', async () => {
  class User {
    @Attr(String)
    @ValidateBy({ name: 'isFree', async: true, validator: { validate: async () => false } })
    name!: string;
  }
  const messages = ({ rule, details }: any) => `${details.field.key}.${rule}`;
  await expect(mapper.fromJSONAsync(User, { name: 'a' }, { messages })).rejects.toThrow(
    '$.name: name.isFree',
  );
});
