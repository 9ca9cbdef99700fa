// A shop's entities in SQLite, through TypeORM. The classes for its requests are derived from them.
import { Decimal } from 'decimal.js';
import { Attr, Mapper, MappingError, Obj, OmitType, PartialType, PickType, t } from 'embody';
import { DataSource, EntitySchema } from 'typeorm';

class Order {
  @Attr(t.int) id!: number;
  @Attr(t.day) due!: string;
  @Attr(t.decimal(Decimal)) total!: Decimal;
}

class Customer {
  @Attr(t.int) id!: number;
  @Attr(String) name!: string;
  @Attr(String, { output: false }) taxNumber!: string;
  @Attr(t.enum(['basic', 'gold'])) plan: 'basic' | 'gold' = 'basic';
  // A relation is there only if the query asked for it.
  @Obj([Order], { optional: true }) orders?: Order[];
}

class NewOrder extends OmitType(Order, ['id']) {}
class NewCustomer extends OmitType(Customer, ['id', 'orders']) {
  @Obj([NewOrder]) orders!: NewOrder[];
}
class CustomerUpdate extends PartialType(PickType(Customer, ['name', 'plan'])) {}
class CustomerCard extends PickType(Customer, ['id', 'name']) {}

// SQLite would round a numeric column.
const asText = {
  to: (total?: Decimal) => total?.toFixed(),
  from: (text: string) => new Decimal(text),
};

// TypeORM's decorators work as well, but only with experimentalDecorators.
const id = { type: 'integer', primary: true, generated: true } as const;
const entities = [
  new EntitySchema<Customer>({
    name: 'Customer',
    target: Customer,
    columns: { id, name: { type: 'text' }, taxNumber: { type: 'text' }, plan: { type: 'text' } },
    relations: {
      orders: { type: 'one-to-many', target: 'Order', inverseSide: 'customer', cascade: true },
    },
  }),
  new EntitySchema<Order & { customer?: Customer }>({
    name: 'Order',
    target: Order,
    columns: { id, due: { type: 'date' }, total: { type: 'text', transformer: asText } },
    relations: { customer: { type: 'many-to-one', target: 'Customer', inverseSide: 'orders' } },
  }),
];

async function serve(database: DataSource) {
  const customers = database.getRepository(Customer);

  const posted =
    '{"id":99,"name":"Example Ltd","taxNumber":"000-111",' +
    '"orders":[{"due":"2024-02-29","total":9007199254740993.05}]}';
  const { id } = await customers.save(Mapper.parse(NewCustomer, posted));

  await customers.update(id, Mapper.parse(CustomerUpdate, '{"plan":"gold","taxNumber":"x"}'));
  try {
    await customers.update(id, Mapper.parse(CustomerUpdate, '{"plan":"free"}'));
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    console.log('refused:', error.message);
  }

  const customer = await customers.findOneOrFail({ where: { id }, relations: { orders: true } });
  console.log('one:', Mapper.stringify(customer));
  console.log('all:', Mapper.stringify(await customers.find(), { type: [CustomerCard] }));
}

async function main() {
  const database = await new DataSource({
    type: 'sqljs',
    entities,
    synchronize: true,
  }).initialize();
  try {
    await serve(database);
  } finally {
    await database.destroy();
  }
}

export default main();
