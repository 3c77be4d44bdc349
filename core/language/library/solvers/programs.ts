// Linear and quadratic programs in MATLAB's form, solved by the cone solver.
import { type Cost, type Affine, Program, product } from '../../../conic/index.ts';
import {
  Matrix,
  column,
  identity,
  maxAbs,
  range,
  semidefiniteFactor,
  symmetricEigenvalues,
  zeros,
} from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { EMPTY, type ValueLike, isNumeric, struct, toMatrix } from '../../values/index.ts';
import { readFinite, readFiniteSquare } from '../algebra/operand.ts';
import { toNumbers, toVector } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { readOptions } from './options.ts';

const OUTCOMES = {
  optimal: { flag: 1, message: 'A minimum was found.' },
  stalled: {
    flag: 0,
    message: 'The solver stalled: this is its best point, and may be no minimum.',
  },
  infeasible: { flag: -2, message: 'No point meets the constraints.' },
  unbounded: { flag: -3, message: 'The cost has no lower bound.' },
};

function readColumn(call: Call, key: number, length: number): Matrix {
  const entries = call.has(key) ? call.read(key, toNumbers) : [];
  if (entries.length !== length || entries.some(Number.isNaN)) {
    throw call.error(
      `${call.name} needs ${length} numbers here, none NaN, but was given ${entries.length}.`,
      key,
    );
  }
  return column(entries);
}

/** The rows A and the right sides b at positions `key` and `key + 1`. Either pair may be left out. */
function readRows(call: Call, key: number, n: number): [A: Matrix, b: Matrix] {
  const A = call.has(key) ? toMatrix(readFinite(call, key)) : zeros(0, n);
  if (A.columns !== n)
    throw call.error(`There are ${n} variables, but this matrix is ${A.shape}.`, key);
  return [A, readColumn(call, key + 1, A.rows)];
}

/** sign · x ≤ sign · bound */
function readBound(call: Call, key: number, n: number, sign: number): [A: Matrix, b: Matrix] {
  const bound = call.has(key)
    ? readColumn(call, key, n).times(sign)
    : zeros(n, 1).map(() => Infinity);
  return [identity(n).times(sign), bound];
}

/** The constraints are the arguments A, b, Aeq, beq, lb and ub, from position `from` on. */
function minimise(call: Call, from: number, n: number, costOf: (x: Affine) => Cost): ValueLike[] {
  // An interior-point method has no use for a start, which may precede the options.
  const optionsAt = isNumeric(call.args.at(from + 6)) ? from + 7 : from + 6;
  if (optionsAt > from + 6) call.array(from + 6);
  readOptions(call, optionsAt, []);
  const program = new Program();
  const x = program.vector(n);
  const groups = {
    ineqlin: readRows(call, from, n),
    eqlin: readRows(call, from + 2, n),
    lower: readBound(call, from + 4, n, -1),
    upper: readBound(call, from + 5, n, 1),
  };
  const imposed = Object.entries(groups).map(([name, [A, b]]) => {
    const kept = range(A.rows).filter((i) => b.data[i] < Infinity || name === 'eqlin');
    const [left, right] = [product(A.select(kept, null), x), b.select(kept, null)];
    const constraint =
      name === 'eqlin' ? program.requireEqual(right, left) : program.requireAtMost(left, right);
    return { name, kept, constraint, count: A.rows };
  });

  const solution = program.minimise(costOf(x), { tolerance: 1e-10, strict: true });
  const { flag, message } = OUTCOMES[solution.status];
  if (flag !== 1 && call.nargout < (call.name === 'lsqlin' ? 4 : 3)) call.warn(message);
  const report = struct({ iterations: solution.iterations, message });
  if (flag < 0) return [EMPTY, EMPTY, flag, report, EMPTY];
  const multipliers = imposed.map(({ name, kept, constraint, count }) => {
    const [found, all] = [solution.dual(constraint), zeros(count, 1)];
    kept.forEach((row, k) => all.set(row, 0, found.data[k]));
    return [name, all] as const;
  });
  return [solution.value(x), solution.cost, flag, report, struct(multipliers)];
}

function quadprog(call: Call): Returned {
  const H = toMatrix(readFiniteSquare(call, 0)).symmetrised();
  const f = call.has(1) ? readColumn(call, 1, H.rows) : zeros(H.rows, 1);
  if (symmetricEigenvalues(H)[0] < -1e-10 * maxAbs(H)) {
    throw call.error('H must be positive semidefinite: only convex problems are solved.', 0);
  }
  const root = semidefiniteFactor(H).T.times(Math.SQRT1_2);
  return minimise(call, 2, H.rows, (x) => ({ linear: x.inner(f), squares: [product(root, x)] }));
}

function linprog(call: Call): Returned {
  const f = column(toMatrix(readFinite(call, 0, toVector)).data);
  return minimise(call, 1, f.rows, (x) => x.inner(f));
}

function lsqlin(call: Call): Returned {
  const [C, d] = readRows(call, 0, call.matrix(0).columns);
  const [x, cost, ...rest] = minimise(call, 2, C.columns, (x) => ({
    squares: [product(C, x).minus(d)],
  }));
  return [x, cost, x instanceof Matrix ? C.times(x).minus(d) : EMPTY, ...rest];
}

function solver(name: string, cost: string, help: string, run: Definition['run']): Definition {
  const outputs = `x, cost, ${name === 'lsqlin' ? 'residual, ' : ''}flag, report, lambda`;
  const usage = `x = ${name}(${cost}) | [${outputs}] = ${name}(${cost}, A, b, Aeq, beq, lb, ub, x0, options)`;
  return define(usage, help, run);
}

export const programs = [
  solver(
    'quadprog',
    'H, f',
    "The least `x'*H*x/2 + f'*x` with `A*x <= b`, `Aeq*x == beq` and `lb <= x <= ub`.",
    quadprog,
  ),
  solver('linprog', 'f', "As quadprog, for the cost `f'*x`.", linprog),
  solver('lsqlin', 'C, d', 'As quadprog, for the cost `norm(C*x - d)^2`.', lsqlin),
];
