import { format } from 'node:util';

/** Runs a program in examples/ and gives what it printed. An asynchronous one exports its promise. */
export async function runExample(name: string): Promise<string> {
  const lines: string[] = [];
  const spies = (['log', 'warn'] as const).map((method) =>
    jest.spyOn(console, method).mockImplementation((...args) => void lines.push(format(...args))),
  );
  try {
    await jest.requireActual(`../../examples/${name}`).default;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return lines.join('\n');
}
