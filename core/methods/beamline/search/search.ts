import type { Progress } from '../../declaration/index.ts';
import { type Goal, isRoundEnough, scoreOf } from '../shared/problem.ts';
import { lagrangian } from './lagrangian.ts';
import { type Model, type Run, endOf, figuresOf } from './model.ts';
import { proximal } from './proximal.ts';
import { startingPoints } from './starts.ts';

/** A first penalty high enough to hold the method of multipliers near a feasible start. */
const STIFF = 1e3;

function joined(first: Run, second: Run): Run {
  return { ...second, history: [...first.history.slice(0, -1), ...second.history] };
}

function least(runs: readonly Run[], measure: (run: Run) => number): Run {
  return runs.reduce((best, run) => (measure(run) < measure(best) ? run : best));
}

/** Local searches from several starts. */
export class Search {
  private readonly state: Progress = { stage: 'Searching', iteration: 0 };
  private readonly options: { isotropy: boolean; kappaMax: number; onStep: () => void };

  constructor(
    private readonly model: Model,
    private readonly goal: Goal,
    progress: (progress: Progress) => void,
  ) {
    const onStep = (): void => progress({ ...this.state, iteration: ++this.state.iteration });
    this.options = { isotropy: goal.objective === 'isotropy', kappaMax: goal.kappaMax, onStep };
  }

  /** The best run that meets the bound on kappa, or else the roundest. */
  run(warmStart?: Float64Array): Run {
    const { model, goal } = this;
    const startScore = scoreOf(figuresOf(model.at(model.start)), goal);
    const beatsStart = (run: Run): boolean =>
      this.score(run) < Infinity && this.score(run) <= startScore * (1 + 1e-7);
    if (warmStart) {
      const warm = this.descend(warmStart);
      if (warm.converged && beatsStart(warm)) return warm;
    }

    const points = startingPoints(model.start, goal.starts);
    let runs = this.fromEach(points, 'Searching', (z) => this.descend(z));
    const missesBound = runs.every((run) => !isRoundEnough(endOf(run), goal.kappaMax));
    if (missesBound && goal.algorithm === 'lagrangian') {
      runs = this.fromEach(points, 'Looking for a round spot', (z) => this.roundThenDescend(z));
    }
    if (startScore < Infinity && !runs.some(beatsStart)) runs.push(this.descendInside(model.start));

    const best = least(runs, (run) => this.score(run));
    return this.score(best) < Infinity ? best : least(runs, (run) => endOf(run).kappa);
  }

  private score(run: Run): number {
    return scoreOf(endOf(run), this.goal);
  }

  private fromEach(points: Float64Array[], stage: string, local: (z: Float64Array) => Run): Run[] {
    return points.map((z, k) => {
      this.state.stage = points.length > 1 ? `${stage} from start ${k + 1}` : stage;
      this.state.fraction = points.length > 1 ? k / points.length : undefined;
      return local(z);
    });
  }

  private descend(z: Float64Array): Run {
    if (this.goal.algorithm === 'lagrangian') return lagrangian(this.model, z, this.options);
    return this.goal.kappaMax < Infinity ? this.roundThenDescend(z) : this.descendInside(z);
  }

  /** Lowers kappa, and then the cost if kappa came to meet its bound. */
  private roundThenDescend(z: Float64Array): Run {
    const local = this.goal.algorithm === 'lagrangian' ? lagrangian : proximal;
    const first = local(this.model, z, { ...this.options, isotropy: true });
    if (!isRoundEnough(endOf(first), this.goal.kappaMax)) return first;
    return joined(first, this.descendInside(first.z));
  }

  /** From inputs that meet the bound, to inputs that meet it and are no worse. */
  private descendInside(z: Float64Array): Run {
    const run = proximal(this.model, z, this.options);
    if (run.converged || this.goal.algorithm === 'proximal') return run;
    const finish = lagrangian(this.model, run.z, { ...this.options, rho: STIFF });
    return this.score(finish) <= this.score(run) ? joined(run, finish) : run;
  }
}
