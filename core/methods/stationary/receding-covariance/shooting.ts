import {
  type Matrix,
  column,
  congruence,
  frobeniusNorm,
  identity,
  cholesky,
  leastSquares,
  pack,
  requireCholesky,
  scaleColumns,
  solveLower,
  solvePositiveDefinite,
  symmetricFunction,
  triangle,
  unlessItBreaksDown,
  unpack,
  zeros,
} from '../../../linalg/index.ts';
import { Extremals, type Phase } from './extremal.ts';
import { type Transfer, costateUnit } from './problem.ts';

/** A difference quotient aims to change the residual by this much. */
const PROBE = 1e-7;
/** The work after which a search gives up: some twenty seconds. */
const MOST_WORK = 8e8;
const STEP_SHARES = [1, 0.4, 0.1];

/** The start of an extremal that reaches its goal at the time T. */
export interface Plan extends Phase {
  T: number;
  /** Whether T was an unknown, with the equation H = 0. */
  isFree: boolean;
  cost: number;
  /** The Hamiltonian, which is −d(cost)/dT. */
  H: number;
}

export type Guess = Omit<Plan, 'cost' | 'H'>;

export interface Aim {
  /** Of the Runge–Kutta method. */
  steps: number;
  tolerance: number;
  tries: number;
  /** The `miss` to aim for, in place of 0. */
  goal?: Matrix;
}

interface Shot {
  x: Matrix;
  plan: Plan;
  residual: Matrix;
  error: number;
}

/** Newton's method on the start of an extremal. */
export class Shooter {
  readonly extremals: Extremals;
  private readonly whiten: Matrix;
  /** The step of each difference quotient, which follows that unknown's effect. */
  private readonly probes: Float64Array;

  constructor(
    readonly transfer: Transfer,
    private readonly onStep: () => void,
  ) {
    const n = transfer.A.rows;
    this.extremals = new Extremals(transfer);
    this.whiten = solveLower(requireCholesky(transfer.SigmaN), identity(n));
    this.probes = new Float64Array(triangle(n) + 1).fill(PROBE);
  }

  get isExhausted(): boolean {
    return this.extremals.work > MOST_WORK;
  }

  /** The logarithm of S as seen from SigmaN, packed; undefined unless S is definite. */
  miss(S: Matrix): Matrix | undefined {
    const logarithm = unlessItBreaksDown(() =>
      symmetricFunction(congruence(this.whiten, S), Math.log),
    );
    return logarithm?.data.every(Number.isFinite) ? column(pack(logarithm)) : undefined;
  }

  /** Solves miss(S(T)) = goal, and H = 0 if T is free. Undefined if the iteration fails. */
  shoot(guess: Guess, aim: Aim): Plan | undefined {
    const L = cholesky(guess.S);
    if (!L) return undefined;
    const { start, fire } = this.unknownsFor(guess, L, aim);
    let shot = fire(start);
    for (let count = 0; shot && shot.error > aim.tolerance; count++) {
      if (count === aim.tries) return undefined;
      this.onStep();
      shot = this.improve(shot, fire);
    }
    return shot?.plan;
  }

  /** P = Λ S for a symmetric Λ, so the unknowns are the entries of L'ΛL, and log T if it is free. */
  private unknownsFor(
    guess: Guess,
    L: Matrix,
    { steps, goal }: Aim,
  ): { start: Matrix; fire: (x: Matrix) => Shot | undefined } {
    const { S, isFree } = guess;
    const whiten = solveLower(L, identity(L.rows));
    const unit = costateUnit(this.transfer, S, guess.T);
    const { A, reach, noise } = this.transfer;
    const steady = A.plus(solvePositiveDefinite(S, noise).T, 1 / 2);
    const costUnit = Math.max(unit, (guess.T * guess.P.inner(reach.times(guess.P))) / 2);

    const fire = (x: Matrix): Shot | undefined => {
      const P = whiten.transposedTimes(unpack(x.data, L.rows)).timesTransposed(L).times(unit);
      const T = isFree ? guess.T * Math.exp(x.data[x.size - 1]) : guess.T;
      const flight = this.extremals.fly({ S, P }, T, steps);
      const miss = flight && this.miss(flight.end.S);
      if (!flight || !miss) return undefined;
      const H = P.inner(steady.plus(reach.times(P), 1 / 2));
      const gap = goal ? miss.minus(goal) : miss;
      const residual = isFree ? column([...gap.data, (H * guess.T) / costUnit]) : gap;
      const plan = { S, P, T, isFree, cost: flight.cost, H };
      return { x, plan, residual, error: frobeniusNorm(residual) };
    };
    const entries = pack(
      L.transposedTimes(guess.P)
        .timesTransposed(whiten)
        .times(1 / unit),
    );
    return { start: column(isFree ? [...entries, 0] : entries), fire };
  }

  /** A damped Newton step. A trial that overflows or makes S indefinite is a rejected one. */
  private improve(from: Shot, fire: (x: Matrix) => Shot | undefined): Shot | undefined {
    const { x, residual } = from;
    const changes = zeros(x.size);
    for (let k = 0; k < x.size; k++) {
      const change = this.probe(from, k, fire);
      if (!change) return undefined;
      changes.setBlock(0, k, change);
    }
    const probes = this.probes.subarray(0, x.size);
    const step = scaleColumns(leastSquares(changes, residual).T, probes).T;
    // T changes by at most a factor of e^¼ at a time.
    const length = from.plan.isFree ? 1 / Math.max(1, 4 * Math.abs(step.data[x.size - 1])) : 1;
    for (const share of STEP_SHARES) {
      const trial = fire(x.plus(step, -share * length));
      if (trial && trial.error < from.error) return trial;
    }
    return undefined;
  }

  /** The change of the residual over `probes[k]`, which is first resized if its effect is far off. */
  private probe(from: Shot, k: number, fire: (x: Matrix) => Shot | undefined): Matrix | undefined {
    for (let count = 0; ; count++) {
      const moved = from.x.copy().set(k, 0, from.x.data[k] + this.probes[k]);
      const change = fire(moved)?.residual.minus(from.residual);
      const effect = change ? frobeniusNorm(change) / PROBE : Infinity;
      if ((effect > 0.03 && effect < 30) || count === 2) return change;
      const resized = this.probes[k] / Math.min(Math.max(effect, 1e-4), 1e4);
      this.probes[k] = Math.min(Math.max(resized, 1e-14), 1e6);
    }
  }
}
