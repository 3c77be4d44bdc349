import {
  type ConicProblem,
  type SparseMatrix,
  packedIndex,
  placeCones,
} from '../../conic/index.ts';
import { semidefiniteFactor } from '../../linalg/index.ts';

/** The lines of a file's entries, and the sizes of its blocks. */
class Entries {
  readonly sizes: number[] = [];
  readonly lines: string[] = [];

  beginBlock(size: number): void {
    this.sizes.push(size);
  }

  /** A term of entry (i, j), i ≤ j, of the current block: on a variable, or −1 for a constant. */
  add(i: number, j: number, variable: number, value: number): void {
    if (value === 0) return;
    const signed = variable < 0 ? -value : value;
    this.lines.push(`${variable + 1} ${this.sizes.length} ${i + 1} ${j + 1} ${signed}`);
  }

  /** Sets entry (i, j) to weight·(b − A x) of one row. */
  addRow(i: number, j: number, { A, b }: ConicProblem, row: number, weight = 1): void {
    this.add(i, j, -1, weight * b[row]);
    for (let at = A.starts[row]; at < A.starts[row + 1]; at++) {
      this.add(i, j, A.indices[at], -weight * A.values[at]);
    }
  }
}

/**
 * Writes any conic problem in the SDPA sparse format, with the same optimal cost and its variables
 * first. The format has only matrix inequalities: an equation becomes two inequalities, a
 * second-order cone an arrow matrix, and a quadratic or constant cost a bound on a new variable.
 */
export function writeSdpa(problem: ConicProblem): string {
  const entries = new Entries();
  const costs = [...problem.q];
  writeCones(problem, entries);
  for (const variables of problem.P.coupledGroups()) {
    writeQuadratic(problem.P, variables, costs.push(1) - 1, entries);
  }
  if (problem.constant !== 0) {
    entries.beginBlock(-1);
    entries.add(0, 0, costs.push(1) - 1, 1);
    entries.add(0, 0, -1, -problem.constant);
  }
  const header = [costs.length, entries.sizes.length, entries.sizes.join(' '), costs.join(' ')];
  return `${[...header, ...entries.lines].join('\n')}\n`;
}

function writeCones(problem: ConicProblem, entries: Entries): void {
  for (const { kind, size, start } of placeCones(problem.cones)) {
    const sizes = { zero: -2 * size, nonnegative: -size, secondOrder: size, semidefinite: size };
    entries.beginBlock(sizes[kind]);
    for (let i = 0; i < size; i++) {
      if (kind === 'semidefinite') {
        for (let j = 0; j <= i; j++) {
          entries.addRow(j, i, problem, start + packedIndex(i, j), i === j ? 1 : Math.SQRT1_2);
        }
      } else if (kind === 'secondOrder') {
        entries.addRow(i, i, problem, start);
        if (i > 0) entries.addRow(0, i, problem, start + i);
      } else {
        entries.addRow(i, i, problem, start + i);
        if (kind === 'zero') entries.addRow(size + i, size + i, problem, start + i, -1);
      }
    }
  }
}

/** x'Px/2 ≤ t on one group, as [2t, x'F; F'x, I] ⪰ 0 with F F' = P. */
function writeQuadratic(P: SparseMatrix, variables: number[], t: number, entries: Entries): void {
  const F = semidefiniteFactor(P.denseBlock(variables));
  entries.beginBlock(1 + F.columns);
  entries.add(0, 0, t, 2);
  for (let k = 0; k < F.columns; k++) {
    entries.add(k + 1, k + 1, -1, 1);
    variables.forEach((variable, place) => entries.add(0, k + 1, variable, F.get(place, k)));
  }
}
