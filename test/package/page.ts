// The consumer in a browser, with a DTO that has only the other libraries' decorators.
import { Exclude } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { Mapper } from 'embody';
import { report } from './consumer.js';

class Account {
  @IsEmail() email!: string;
  @Exclude({ toPlainOnly: true }) password!: string;
}

function mayGenerateCode() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

const account = Mapper.fromJSON(Account, { email: 'a@example.com', password: 'secret' });
const bad = Mapper.tryFromJSON(Account, { email: 'nope' });

document.body.textContent = encodeURIComponent(
  JSON.stringify({
    report,
    password: account.password,
    written: Mapper.toJSON(account),
    refusal: !bad.ok && bad.error.message,
    generates: mayGenerateCode(),
  }),
);
