// Keeps orders as rows in a SQLite file, and as JSON in a cache. TypeORM serves only as the driver.
import { Mapper } from 'embody';
import { DataSource, type EntityManager } from 'typeorm';
import { Order } from './order.js';

type Row = Record<string, unknown>;

/** Only this program reads what it writes, so hidden and protected fields are kept too. */
const storage = new Mapper({ storage: true });

const TABLES = [
  'CREATE TABLE IF NOT EXISTS orders (id TEXT PRIMARY KEY, buyer TEXT, status TEXT, risk_score INT)',
  `CREATE TABLE IF NOT EXISTS lines
     (order_id TEXT, sku TEXT, quantity INT, price_cents INT, price_currency TEXT)`,
];

/** The keys of a row come from the classes, and never from input. */
function insert(database: EntityManager, table: string, row: Row): Promise<unknown> {
  const columns = Object.keys(row);
  const places = columns.map(() => '?').join();
  const statement = `INSERT OR REPLACE INTO ${table} (${columns.join()}) VALUES (${places})`;
  return database.query(statement, Object.values(row));
}

export class Orders {
  private readonly cache = new Map<string, string>();

  private constructor(private readonly database: DataSource) {}

  static async open(file: string): Promise<Orders> {
    const database = new DataSource({ type: 'sqljs', location: file, autoSave: true });
    await database.initialize();
    for (const table of TABLES) await database.query(table);
    return new Orders(database);
  }

  async save(order: Order): Promise<void> {
    const { id, buyer, status, risk_score, lines } = storage.toJSON(order);
    await this.database.transaction(async (database) => {
      await insert(database, 'orders', { id, buyer, status, risk_score });
      await database.query('DELETE FROM lines WHERE order_id = ?', [id]);
      for (const line of lines as Row[]) await insert(database, 'lines', { order_id: id, ...line });
    });
    this.cache.delete(order.id);
  }

  async find(id: string): Promise<Order | undefined> {
    const cached = this.cache.get(id);
    if (cached) return storage.parse(Order, cached);

    const [row] = await this.select('SELECT * FROM orders WHERE id = ?', id);
    if (!row) return undefined;
    const lines = await this.select('SELECT * FROM lines WHERE order_id = ? ORDER BY rowid', id);
    const order = storage.fromJSON(Order, { ...row, lines });
    this.cache.set(id, storage.stringify(order));
    return order;
  }

  close(): Promise<void> {
    return this.database.destroy();
  }

  private select(statement: string, id: string): Promise<Row[]> {
    return this.database.query(statement, [id]);
  }
}
