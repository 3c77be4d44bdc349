// Chains of masses and springs, as steering problems and as the same problem for other solvers.
import { Program, blockMatrix, congruent, total } from '../../core/conic/index.ts';
import { c2d } from '../../core/control/index.ts';
import {
  beside,
  blockDiagonal,
  blocks,
  fromRows,
  identity,
  normalQuantile,
  range,
  stack,
  tabulate,
  zeros,
} from '../../core/linalg/index.ts';

/** Unit masses and springs between two walls, with a force on each mass. */
export function springChain(masses) {
  const [I, O] = [identity(masses), zeros(masses)];
  const springs = tabulate(masses, masses, (i, j) =>
    i === j ? -2 : Number(Math.abs(i - j) === 1),
  );
  return {
    A: blocks([
      [O, I],
      [springs, O],
    ]),
    B: stack([O, I]),
  };
}

/** The problems in `problems/`, at any size: six seconds to shrink the spread. */
export function steeringChain(masses, N) {
  const dt = 6 / N;
  const chain = springChain(masses);
  const { A, B } = c2d(chain.A, chain.B, dt);
  const rest = zeros(2 * masses, 1);
  return {
    ...{ A, B, N, W: 0.01 * dt, Q: dt, R: dt, mu0: rest, Sigma0: 1, muN: rest, SigmaN: 0.05 },
    inputNormals: stack([identity(masses), identity(masses).times(-1)]),
    inputBounds: 2,
    inputRisk: 0.01,
  };
}

/**
 * The dual of a chain's Markov program, whose optimum is minus the cost. It is the smallest form
 * that an SDPA file can hold: a variable for each entry of the covariance recursion, and one for
 * each pair of input limits, which with a zero mean is a cap on a variance.
 */
export function dualOfChain(input) {
  const names = ['A', 'B', 'W', 'Q', 'R', 'Sigma0', 'SigmaN'];
  const [A, B, W, Q, R, Sigma0, SigmaN] = names.map((name) => fromRows(input[name]));
  const { rows: n, columns: m } = B;
  const cap = (input.inputBounds[0] / normalQuantile(input.inputRisk)) ** 2;
  const program = new Program();
  const P = range(input.N + 1).map(() => program.symmetric(n));
  const prices = program.nonnegative(input.N * m);
  for (const k of range(input.N)) {
    const onInputs = prices.rearranged(m, m, (i, j) => (i === j ? k * m + i : -1));
    const stage = blockMatrix([
      [P[k].times(-1), 0],
      [0, onInputs],
    ]);
    program.requireSemidefinite(
      congruent(beside([A, B]).T, P[k + 1])
        .plus(stage)
        .plus(blockDiagonal([Q, R])),
    );
  }
  program.requireSemidefinite(P[input.N]);
  const gained = total(P.map((price, k) => price.inner(k === 0 ? Sigma0 : W)));
  return program.toProblem(P[input.N].inner(SigmaN).plus(prices.sum(), cap).minus(gained));
}
