// What `optimize` found, which `value`, `dual` and `check` read.
import { Matrix, isFinite, maxAbs, smallest, symmetricEigenvalues } from '../../linalg/index.ts';
import type { Call } from '../builtin.ts';
import { SOLUTION_NAME } from '../syntax/hidden.ts';
import { type NumericArray, defineClass } from '../values/index.ts';
import { ATOMS } from './atoms.ts';
import type { Constraint } from './constraints.ts';
import { type Atom, type Expression, type Unknown, affineOf } from './expression.ts';

export interface Solved {
  /** By unknown. A scalar that was in no problem is NaN. */
  values: ReadonlyMap<number, Float64Array>;
  /** By constraint. */
  duals: ReadonlyMap<number, NumericArray>;
}

const solutions = defineClass<Solved>({
  name: 'solution',
  isPlain: true,
  describe: () => 'a solution',
  dims: () => [1, 1],
  display: () => ({ kind: 'text', text: 'A solution' }),
  json: () => null,
});

export function solutionIn(call: Call): Solved | undefined {
  return solutions.unwrap(call.script.get(SOLUTION_NAME));
}

/** Results of earlier problems that are kept, so that a loop of problems stays linear in time. */
const MOST_REMEMBERED = 2000;

function updated<T>(
  old: ReadonlyMap<number, T> | undefined,
  fresh: ReadonlyMap<number, T>,
): Map<number, T> {
  const kept = [...(old ?? [])].filter(([id]) => !fresh.has(id));
  return new Map([...kept.slice(-MOST_REMEMBERED), ...fresh]);
}

/** Variables that were not in the problem keep the values that they had. */
export function recordSolution(call: Call, { values, duals }: Solved): void {
  const old = solutionIn(call);
  const solved = { values: updated(old?.values, values), duals: updated(old?.duals, duals) };
  call.script.set(SOLUTION_NAME, solutions.wrap(solved));
}

function evaluateAtom({ name }: Atom, X: Matrix, entry: number): number {
  const whole = name !== 'squares' && name !== 'product' && ATOMS[name].takesMatrix;
  const part = whole ? X : X.block(entry, 0, 1, X.columns);
  if (!isFinite(part)) return NaN;
  if (name === 'squares') return part.inner(part);
  if (name !== 'product') return ATOMS[name].evaluate(part);
  const half = part.columns / 2;
  return part.block(0, 0, 1, half).inner(part.block(0, half, 1, half));
}

/** Evaluates expressions from the values of the variables alone, never from the solver's bounds. */
export class Evaluation {
  private readonly atoms = new Map<number, Float64Array>();

  constructor(private readonly values: Solved['values']) {}

  private valuesOf({ id, size, atom }: Unknown): Float64Array {
    const known = this.values.get(id) ?? this.atoms.get(id);
    if (known) return known;
    if (!atom) return new Float64Array(size).fill(NaN);
    const X = this.of(atom.argument);
    const entries = new Float64Array(size).map((_, entry) => evaluateAtom(atom, X, entry));
    this.atoms.set(id, entries);
    return entries;
  }

  /** The value of each variable of the expression, in its numbering. */
  point({ unknowns }: Expression): Float64Array {
    const x = new Float64Array(unknowns.reduce((count, { size }) => count + size, 0));
    let offset = 0;
    for (const unknown of unknowns) {
      x.set(this.valuesOf(unknown), offset);
      offset += unknown.size;
    }
    return x;
  }

  of(expression: Expression): Matrix {
    return affineOf(expression).evaluate(this.point(expression));
  }
}

/** How far a matrix is inside a constraint's cone: negative by as much as it is outside. */
export function marginOf(reading: Constraint['reading'], M: Matrix): number {
  if (M.data.some(Number.isNaN)) return NaN;
  if (reading === 'equation') return 0 - maxAbs(M);
  return smallest(reading === 'semidefinite' ? symmetricEigenvalues(M) : M.data);
}
