// Each part of a name is a Field. Its size is declared once, and holds however the Field is made.
import { Attr, Coerce, type CoercionContext, Delegate, Lazy, Mapper, Obj, t } from 'embody';

@Coerce(String, (value: string, { field }: CoercionContext) => ({
  value,
  ...(field.meta as object),
}))
class Field {
  @Attr(String) value!: string;
  @Attr(t.int) size!: number;
  @Attr(Boolean) required!: boolean;
}

const blank = () => '';

class Person {
  @Lazy(blank) @Obj(Field, { meta: { size: 8, required: false } }) title!: Field;
  @Lazy(blank) @Obj(Field, { meta: { size: 24, required: true } }) firstName!: Field;

  @Delegate({ surname: 'value' })
  @Lazy(blank)
  @Obj(Field, { meta: { size: 40, required: true } })
  lastName!: Field;

  declare surname: string;
}

const person = Mapper.create(Person, { firstName: 'First' });
// TypeScript gives a field one type for reading and writing, and Object.assign does not mind.
Object.assign(person, { lastName: 'Last' });

console.log('given:   ', person.firstName);
console.log('assigned:', person.lastName);
console.log('neither: ', person.title);
console.log('surname: ', person.surname);
