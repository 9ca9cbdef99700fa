import { Exclude } from 'class-transformer';
import { defineClass, Mapper } from 'embody';

const Account = defineClass('Account', { name: String, password: String });
Exclude({ toPlainOnly: true })(Account.prototype, 'password');

console.log(Mapper.stringify(Mapper.fromJSON(Account, { name: 'Ada', password: 'secret' })));
