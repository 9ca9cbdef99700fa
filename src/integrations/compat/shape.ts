import type { TypeMetadata } from 'class-transformer';
import { runGeneratedCode, quoted } from '../../engine/fast/generate.js';
import type { Class, Dict } from '../../support/objects.js';
import { type Loop, loop } from './loop.js';

/** All that class-transformer would look up for one key, each time that it met it. */
export interface Move {
  readonly target: Class | undefined;
  readonly from: string;
  readonly to: string;
  /** The property that has the decorators. */
  readonly property: string;
  readonly declared: TypeMetadata | undefined;
  /** The type under `enableImplicitConversion`. */
  readonly implied: unknown;
  readonly hasTransforms: boolean;
  /** The prototype has a method or a bare getter in its place. */
  readonly isTaken: boolean;
}

export function isTakenOn(prototype: object | undefined, key: string): boolean {
  const found = prototype && Object.getOwnPropertyDescriptor(prototype, key);
  return !!found && !found.set;
}

export interface Mover {
  /** Converts `value`, which was read from `source`, and stores it in `result`. */
  move(move: Move, value: unknown, source: Dict, result: Dict): void;
}

type Copy = (mover: Mover, source: Dict, result: Dict) => void;

/** How to map the objects of one class that have the same keys. */
export class Shape {
  readonly copy: Loop<Copy>;

  constructor(private readonly moves: Move[]) {
    const walk: Copy = (mover, source, result) => {
      for (const move of moves) mover.move(move, source[move.from], source, result);
    };
    this.copy = loop(walk, () => compileCopy(moves));
  }

  /** The same, for a result with another prototype. */
  over(prototype: object | undefined): Shape {
    return new Shape(
      this.moves.map((move) => ({ ...move, isTaken: isTakenOn(prototype, move.to) })),
    );
  }
}

const IS_PRIMITIVE =
  'typeof x === "string" || typeof x === "number" || typeof x === "boolean" || x === null';

/** Stores the primitives that nothing would change, and leaves every other value to the mover. */
function compileCopy(moves: Move[]): Copy | undefined {
  const lines = moves.map(({ from, to, declared, implied, hasTransforms, isTaken }, index) => {
    const load = `x = source[${quoted(from)}];`;
    const move = `mover.move(moves[${index}], x, source, result);`;
    if (declared || implied || hasTransforms || isTaken) return `${load} ${move}`;
    const place = `result[${quoted(to)}]`;
    return `${load} if ((${IS_PRIMITIVE}) && typeof ${place} !== "function") ${place} = x; else ${move}`;
  });
  return runGeneratedCode<Copy>(
    { moves },
    `return (mover, source, result) => { let x; ${lines.join('\n')} }`,
  );
}
