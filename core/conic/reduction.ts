import {
  type ConeBlock,
  type ConicPoint,
  type ConicProblem,
  type HomogeneousPoint,
  placeCones,
} from './problem.ts';
import { SparseBuilder, type SparseMatrix } from './sparse/sparse-matrix.ts';

/** w holds free variables and multipliers; u and v are complementary points of the cones. */
export interface ReducedPoint {
  w: Float64Array;
  u: Float64Array;
  v: Float64Array;
}

export interface Iterate extends ReducedPoint {
  tau: number;
  kappa: number;
}

/** How a block of constraints enters the reduced problem. */
export type Role =
  /** Each row keeps its multiplier as a node: equations, and linear and second-order cones. */
  | 'rows'
  /** A matrix inequality on free variables. It adds a dense block on those variables. */
  | 'inequality'
  /** A semidefinite variable. It leaves the nodes, and adds a dense block on the rows that use it. */
  | 'variable';

export interface ReducedBlock extends ConeBlock {
  role: Role;
  /** Where it begins in u and v, unless it is a zero cone. */
  offset: number;
  /** Where it begins in w, if its role is `rows`. */
  firstNode: number;
}

/**
 * The optimality conditions in a form that treats the problem and its dual alike:
 *
 *     (P + S) w + F v + q = 0,    F'w + u = g,    u'v = 0,    S skew-symmetric.
 *
 * So an LMI in few variables and a matrix variable under few equations both give a small Newton
 * system. The first `freeCount` nodes are variables, and the rest multipliers. (u, v) is (s, z) in
 * a matrix inequality and (z, s) elsewhere.
 */
export class ReducedProblem {
  readonly blocks: ReducedBlock[];
  readonly freeCount: number;
  readonly nodeCount: number;
  readonly coneRowCount: number;
  readonly P: SparseMatrix;
  /** The multipliers' rows of A, on the free variables: S = [0 C'; −C 0]. */
  readonly C: SparseMatrix;
  readonly F: SparseMatrix;
  readonly q: Float64Array;
  readonly g: Float64Array;
  readonly constant: number;
  /** For a free variable its node; for one of a matrix variable, −1 − its row of A. */
  private readonly placeOf: Int32Array;

  constructor(private readonly problem: ConicProblem) {
    const { P, A, b } = problem;
    const placed = placeCones(problem.cones);
    const byVariable = A.T;
    const roles = assignRoles(problem, placed, byVariable);
    this.placeOf = new Int32Array(A.columns);
    placed.forEach(({ start, end }, at) => {
      if (roles[at] !== 'variable') return;
      for (let i = start; i < end; i++) this.placeOf[A.indices[A.starts[i]]] = -1 - i;
    });
    const free = [...this.placeOf.keys()].filter((j) => this.placeOf[j] === 0);
    free.forEach((j, node) => (this.placeOf[j] = node));

    this.freeCount = this.nodeCount = free.length;
    this.coneRowCount = 0;
    this.blocks = [];
    const coneRowOf = new Int32Array(A.rows);
    const isInequality = new Uint8Array(A.rows);
    for (const [at, block] of placed.entries()) {
      const { kind, start, end } = block;
      const role = roles[at];
      this.blocks.push({ ...block, role, offset: this.coneRowCount, firstNode: this.nodeCount });
      if (role === 'rows') this.nodeCount += end - start;
      if (role === 'inequality') isInequality.fill(1, start, end);
      if (kind !== 'zero') for (let i = start; i < end; i++) coneRowOf[i] = this.coneRowCount++;
    }

    this.q = new Float64Array(this.nodeCount);
    this.g = new Float64Array(this.coneRowCount);
    const quadratic = new SparseBuilder(this.nodeCount);
    const C = new SparseBuilder(this.nodeCount);
    const F = new SparseBuilder(this.coneRowCount);
    const endNode = (): void => {
      quadratic.endRow();
      C.endRow();
      F.endRow();
    };
    for (const [node, j] of free.entries()) {
      this.q[node] = problem.q[j];
      for (let at = P.starts[j]; at < P.starts[j + 1]; at++) {
        quadratic.add(this.placeOf[P.indices[at]], P.values[at]);
      }
      for (let at = byVariable.starts[j]; at < byVariable.starts[j + 1]; at++) {
        const i = byVariable.indices[at];
        if (isInequality[i]) F.add(coneRowOf[i], byVariable.values[at]);
      }
      endNode();
    }

    // The variable of row r of a matrix variable is (b_r − v_r) / a_r, where a_r is that row of A.
    this.constant = problem.constant;
    for (const { kind, role, start, end, firstNode } of this.blocks) {
      for (let i = start; i < end; i++) {
        if (role === 'inequality') {
          this.g[coneRowOf[i]] = b[i];
        } else if (role === 'variable') {
          const price = problem.q[A.indices[A.starts[i]]] / A.values[A.starts[i]];
          this.g[coneRowOf[i]] = -price;
          this.constant += price * b[i];
        } else {
          this.q[firstNode + i - start] = this.splitRow(i, coneRowOf, C, F);
          if (kind !== 'zero') F.add(coneRowOf[i], -1);
          endNode();
        }
      }
    }
    this.P = quadratic.finish();
    this.C = C.finish();
    this.F = F.finish();
  }

  /** out ← out + factor·S w */
  addSkew(factor: number, w: Float64Array, out: Float64Array): void {
    this.C.multiplyAdd(-factor, w, out);
    this.C.multiplyAddTransposed(factor, w, out);
  }

  /** The point of the conic problem. */
  expand({ w, u, v, tau, kappa }: Iterate): HomogeneousPoint {
    const { A, b } = this.problem;
    const s = new Float64Array(A.rows);
    const z = new Float64Array(A.rows);
    for (const { kind, role, start, end, offset, firstNode } of this.blocks) {
      const [slack, multiplier] = role === 'inequality' ? [u, v] : [v, u];
      for (let i = 0; i < end - start; i++) {
        if (kind !== 'zero') s[start + i] = slack[offset + i];
        z[start + i] = kind === 'zero' ? w[firstNode + i] : multiplier[offset + i];
      }
    }
    const x = new Float64Array(A.columns).map((_, j) => {
      if (this.placeOf[j] >= 0) return w[this.placeOf[j]];
      const row = -1 - this.placeOf[j];
      return (tau * b[row] - s[row]) / A.values[A.starts[row]];
    });
    return { x, s, z, tau, kappa };
  }

  reduce({ x, s, z }: ConicPoint): ReducedPoint {
    const w = new Float64Array(this.nodeCount);
    const u = new Float64Array(this.coneRowCount);
    const v = new Float64Array(this.coneRowCount);
    this.placeOf.forEach((node, j) => {
      if (node >= 0) w[node] = x[j];
    });
    for (const { kind, role, start, end, offset, firstNode } of this.blocks) {
      if (role === 'rows') w.set(z.subarray(start, end), firstNode);
      if (kind === 'zero') continue;
      const [slack, multiplier] = role === 'inequality' ? [u, v] : [v, u];
      slack.set(s.subarray(start, end), offset);
      multiplier.set(z.subarray(start, end), offset);
    }
    return { w, u, v };
  }

  /** Shares row i of A between C and F, and gives its right-hand side. */
  private splitRow(i: number, coneRowOf: Int32Array, C: SparseBuilder, F: SparseBuilder): number {
    const { A, b } = this.problem;
    let bound = b[i];
    for (let at = A.starts[i]; at < A.starts[i + 1]; at++) {
      const place = this.placeOf[A.indices[at]];
      if (place >= 0) {
        C.add(place, A.values[at]);
      } else {
        const row = -1 - place;
        const ratio = A.values[at] / A.values[A.starts[row]];
        F.add(coneRowOf[row], ratio);
        bound -= ratio * b[row];
      }
    }
    return bound;
  }
}

/**
 * A semidefinite block is a variable if each of its rows holds one variable of its own, which is in
 * no other such block and not in P, and if not many more rows use it than it has entries.
 */
function assignRoles(problem: ConicProblem, blocks: ConeBlock[], byVariable: SparseMatrix): Role[] {
  const { P, A } = problem;
  const matrixUses = new Int32Array(A.columns);
  for (const { kind, start, end } of blocks) {
    if (kind !== 'semidefinite') continue;
    for (let at = A.starts[start]; at < A.starts[end]; at++) matrixUses[A.indices[at]]++;
  }
  const seenBy = new Int32Array(A.rows).fill(-1);
  return blocks.map(({ kind, start, end }) => {
    if (kind !== 'semidefinite') return 'rows';
    let users = start - end;
    for (let i = start; i < end; i++) {
      if (A.starts[i + 1] - A.starts[i] !== 1) return 'inequality';
      const j = A.indices[A.starts[i]];
      if (matrixUses[j] > 1 || P.starts[j + 1] > P.starts[j]) return 'inequality';
      for (let at = byVariable.starts[j]; at < byVariable.starts[j + 1]; at++) {
        if (seenBy[byVariable.indices[at]] !== start) users++;
        seenBy[byVariable.indices[at]] = start;
      }
    }
    return users <= 2 * (end - start) + 32 ? 'variable' : 'inequality';
  });
}
