/** Ends the command with a message and an exit code. */
export class Failure extends Error {
  constructor(
    readonly exitCode: number,
    ...lines: string[]
  ) {
    super(lines.map((line) => `embody: ${line}`).join('\n'));
  }
}

export const USAGE = `Usage: embody generate FILE [--client] [--open] [--mini] [--only A,B]
                            [--name NAME] [--out FILE [--check]]
       embody infer FILE... [--name NAME] [--out FILE]
       embody types MODULE... [--naming NAMING] [--standalone] [--project FILE]
                              [--out FILE [--check]]`;

export const misuse = (problem: string) => new Failure(2, `${problem}\n\n${USAGE}`);

/** A file as a message names it. */
export const shown = (file: string) => (file === '-' ? 'standard input' : file);
