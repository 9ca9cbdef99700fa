// Every way to hold a class within every other, by every route.
import { Mapper } from 'embody';
import { failuresOf } from './checks';
import { twoDeep } from './holders';
import { mapperRoutes, OTHER_ROUTES } from './routes';

const TWO_DEEP = twoDeep();

// What compiled code adds is the same at any depth, and compiling a thousand classes takes long.
const WALKED = Object.entries({ ...mapperRoutes(new Mapper({ compile: false })), ...OTHER_ROUTES });

test.each(WALKED)('%s, two deep', async (_, check) => {
  expect(await failuresOf(TWO_DEEP, check)).toEqual([]);
});
