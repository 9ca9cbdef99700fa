const REGISTERED = Symbol.for('embody.registered');

const shared = globalThis as { [REGISTERED]?: unknown };

/** Stands for this copy of embody. */
const REGISTRATION = {};

let hasWarned = false;

export function warnOfCopy(reason: string): void {
  if (hasWarned) return;
  hasWarned = true;
  console.warn(
    `embody/register has not taken hold everywhere: ${reason}. Models that reach that copy are not checked. Install one copy of each library. In a bundle, put import 'embody/register' in the program itself, and leave both libraries external if your framework is external`,
  );
}

/** For a copy of embody that finds another one registered, as a bundle under `node -r` does. */
export function warnIfRegisteredElsewhere(): void {
  if (shared[REGISTERED] && shared[REGISTERED] !== REGISTRATION)
    warnOfCopy('the program has a copy of embody of its own');
}

export function noteRegistration(): void {
  shared[REGISTERED] ??= REGISTRATION;
}
