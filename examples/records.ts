// One program, two schemas. It knows nothing of students or employees. Run it from the project's root.
import { readFileSync } from 'node:fs';
import { Mapper } from 'embody';
import { loadClasses } from 'embody/schema';

type Member = (value?: unknown) => Promise<unknown>;

async function show(file: string, json: object, changes: object) {
  const [Class] = Object.values(loadClasses(readFileSync(file), { commands: true }));
  const record = Mapper.fromJSON(Class, json);
  console.log(record);
  for (const [name, value] of Object.entries(changes)) {
    await (record[name] as Member)(value);
    console.log(`${name} is now`, await (record[name] as Member)());
  }
}

async function main() {
  await show(
    'examples/records/student.yaml',
    {
      name: 'Student A',
      tags: ['maths'],
      advisor: { name: 'Teacher B' },
      enrolled_at: '2022-08-20',
    },
    { grade: 'A; with merit' },
  );
  await show(
    'examples/records/employee.yaml',
    { name: 'Employee C', badge: '17' },
    { salary: 5200.5 },
  );
}

export default main();
