import { Affine, type Program, blockMatrix, product } from '../../../conic/index.ts';
import { LIMITS } from '../../../limits.ts';
import {
  type Matrix,
  blockDiagonal,
  diagonal,
  range,
  sum,
  tabulate,
  zeros,
} from '../../../linalg/index.ts';
import { invalid } from '../../declaration/index.ts';
import { basisOf, leftInverse } from '../shared/basis.ts';
import { gainOnStates } from '../shared/controller.ts';
import type { Setting } from '../shared/setting.ts';
import { noiseFactors } from '../shared/moments.ts';
import type { SteeringProblem } from '../shared/problem.ts';

/** The columns of e that one source has: source 0 is the start, and source j the noise before step j. */
export interface Source {
  first: number;
  count: number;
}

interface Values {
  value: (expression: Affine) => Matrix;
}

/**
 * The closed loop's responses to e, the stacked unit noises: u_k − v_k = Theta_k e and
 * x_k − mu_k = Z_k e, with Z_{k+1} = A Z_k + B Theta_k + (the noise, in its own columns).
 * Theta_k is free on what the policy sees at step k, so both are affine in the gains.
 */
export class Responses {
  readonly sources: Source[];
  readonly Theta: Affine[] = [];
  readonly Z: Affine[];
  /** From each source's disturbance to its unit noises. */
  private readonly whitenings: Matrix[];
  /** Only for the auxiliary policy: the gain on the oldest signal in memory, at each step. */
  private readonly onOldest: Affine[] = [];

  constructor(
    program: Program,
    private readonly setting: Pick<Setting, 'problem' | 'units'>,
    /** Gains to split off wherever the policy allows. A stabilising guess keeps Z small. */
    guess?: readonly Matrix[],
  ) {
    const { problem, units } = setting;
    const { N, n, m, A, B, policy, memory } = problem;
    const factors = noiseFactors(problem);
    requireRoom(problem, sum(factors.map((F) => F.columns)));
    const kicks = blockDiagonal(factors);
    const kick = (j: number): Matrix => kicks.block(j * n, 0, n, kicks.columns);
    let first = 0;
    this.sources = factors.map(({ columns: count }) => ({
      first: (first += count) - count,
      count,
    }));
    this.whitenings = factors.map(leftInverse);

    const isAlwaysSeen = this.sources.flatMap(({ count }, j) =>
      new Array<number>(count).fill(
        Number(this.sees(N - 1, j) && (policy !== 'auxiliary' || memory >= N)),
      ),
    );
    const splittable = tabulate(m, kicks.columns, (_, column) => isAlwaysSeen[column]);
    const gainOn = (count: number): Affine =>
      product(diagonal(units.input), program.matrix(m, count));
    const uncontrolled = [kick(0)];
    this.Z = [Affine.from(kick(0))];
    for (let k = 0; k < N; k++) {
      const parts = this.sources.map(({ count }, j) =>
        this.sees(k, j) ? gainOn(count) : zeros(m, count),
      );
      let Theta = blockMatrix([parts]);
      if (guess) Theta = Theta.minus(product(guess[k], this.Z[k]).timesEach(splittable));
      if (policy === 'auxiliary' && memory < N) {
        const oldest = uncontrolled[this.oldest(k)];
        const { inverseT } = basisOf(oldest.times(oldest.T));
        const gain = gainOn(inverseT.rows);
        this.onOldest.push(gain.times(inverseT));
        Theta = Theta.plus(gain.times(inverseT.times(oldest)));
        uncontrolled.push(A[k].times(uncontrolled[k]).plus(kick(k + 1)));
      }
      this.Theta.push(Theta);
      this.Z.push(
        product(A[k], this.Z[k])
          .plus(product(B[k], Theta))
          .plus(kick(k + 1)),
      );
    }
  }

  /** H, on the signals of the policy. */
  historyGain(solution: Values): Matrix {
    const { problem } = this.setting;
    const { N, n, m, policy } = problem;
    const H = zeros(N * m, N * n);
    for (let k = 0; k < N; k++) {
      const Theta = solution.value(this.Theta[k]);
      const onDisturbances = range(k + 1).map((j) => {
        const { first, count } = this.sources[j];
        return Theta.block(0, first, m, count).times(this.whitenings[j]).times(-1);
      });
      const gains =
        policy === 'auxiliary' ? this.onAuxiliary(k, onDisturbances, solution) : onDisturbances;
      gains.forEach((gain, j) => H.setBlock(k * m, j * n, gain));
    }
    return policy === 'history' ? gainOnStates(problem, 'disturbance', H) : H;
  }

  /** Rewrites step k's gains by s_j = y_j − A y_{j−1}. */
  private onAuxiliary(k: number, onDisturbances: Matrix[], solution: Values): Matrix[] {
    const { n, m, A } = this.setting.problem;
    const oldest = this.oldest(k);
    const gains = onDisturbances.map((gain, j) => (j < oldest ? zeros(m, n) : gain));
    const direct = this.onOldest.at(k);
    if (direct) gains[oldest] = solution.value(direct).times(-1);
    return gains.map((gain, j) =>
      j >= oldest && j < k ? gain.minus(gains[j + 1].times(A[j])) : gain,
    );
  }

  private oldest(k: number): number {
    return Math.max(0, k + 1 - this.setting.problem.memory);
  }

  /** Whether step k has a gain of its own on source j. */
  private sees(k: number, j: number): boolean {
    const { N, policy, memory } = this.setting.problem;
    if (policy === 'openLoop' || j > k) return false;
    if (memory >= N) return true;
    return policy === 'auxiliary' ? j > this.oldest(k) : j === 0 || j >= this.oldest(k);
  }
}

/** About how many of the policy's unknowns enter one entry of a response. */
function unknownsPerEntry({ N, n, m, policy, memory }: SteeringProblem): number {
  if (policy === 'openLoop') return 0;
  if (policy === 'disturbance') return m * Math.min(memory + 1, N / 6);
  return m * (policy === 'auxiliary' ? (n * N) / 3 : N / 6);
}

/** The responses of the states and inputs to d noises have N·(n + m)·d entries. */
function requireRoom(problem: SteeringProblem, d: number): void {
  const { N, n, m, policy } = problem;
  const terms = N * (n + m) * d * (1 + unknownsPerEntry(problem));
  if (terms <= LIMITS.responseTerms) return;
  const message = `The policy "${policy}" needs too much memory for ${N} steps.`;
  throw invalid(
    'policy',
    `${message} The policy "markov" has the best cost, and grows only in proportion to N.`,
  );
}
