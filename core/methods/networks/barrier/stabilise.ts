import { type Matrix, diagonal, zeros } from '../../../linalg/index.ts';
import { type Refusal, infeasible, stalled } from '../../declaration/index.ts';
import { PROOF_MU, followCentralPath, sharpen } from './central-path.ts';
import type { Interior } from './interior.ts';
import { provesUnstable } from './lower-bound.ts';
import { type Objective, type Tunable, curved, ofLast, withLast } from './objective.ts';
import type { Region } from './region.ts';
import { type Iterate, Smoothed } from './smoothed.ts';

/** A decay slower than this, relative to the plant's rates, cannot be told from none. */
const MARGIN = 1e-12;

const UNDECIDED =
  'A stable x within the constraints was neither found nor ruled out. Loosen them, or give bounds on x.';

/** How far each search may stray, in the plant's units. One whose pull is too strong creeps. */
const REACHES = [1, 1e2, 1e4, 1e6];

/** A stable point of the interior, or why none is given. */
export function stabilise(
  plant: Tunable,
  region: Region,
  interior: Interior,
  tick: () => void,
): Matrix | Refusal {
  const isStable = (x: Matrix): boolean =>
    plant.stability(withLast(x, -MARGIN * plant.rate)) !== null;
  if (isStable(interior.point)) return interior.point;
  for (const reach of REACHES) {
    const search = leastGrowth(plant, interior, reach, tick);
    if (!search) break;
    const { at, witness } = search;
    if (isStable(at.x)) return at.x;
    if (provesUnstable(plant, region, at.v) || provesUnstable(plant, region, witness().v)) {
      return infeasible(plant.unstable);
    }
  }
  return stalled(UNDECIDED);
}

/**
 * Minimises a bound s on the growth rate, until it is negative. A pull towards the start, which
 * fades with μ, keeps the Hessian definite. `witness` is a point of the path from which to argue.
 */
function leastGrowth(
  plant: Tunable,
  interior: Interior,
  reach: number,
  tick: () => void,
): { at: Iterate; witness: () => Iterate } | null {
  const { point } = interior;
  const abscissa = plant.abscissa(point);
  const mu = Math.abs(abscissa) + 1e-3 * plant.rate;
  const start = withLast(point, abscissa + mu);
  const pull = diagonal([...plant.units.map((unit) => 2 / (reach * unit) ** 2), 0]);
  const objective: Objective = (v) => {
    const edge = plant.stability(v);
    if (!edge) return null;
    const force = pull.times(v.minus(start));
    const barrier = curved(edge.value + force.inner(v.minus(start)) / 2, () => {
      const { gradient, hessian } = edge.derivatives();
      return { gradient: gradient.plus(force), hessian: hessian.plus(pull) };
    });
    return { cost: ofLast(v, v.data[point.size], 1, 0), barrier };
  };
  const charges = { R: zeros(point.size), prices: new Float64Array(point.size) };
  const f = new Smoothed(objective, charges, interior);
  const first = f.at(start);
  if (!first) return null;
  let kept = { at: first, mu };
  const { at } = followCentralPath(f, first, mu, {
    floor: () => (MARGIN / 10) * plant.rate,
    isDone: ({ cost }) => cost.value < -MARGIN * plant.rate,
    onStep: tick,
    onLevel(iterate, level) {
      if (level > PROOF_MU * plant.rate) kept = { at: iterate, mu: level };
    },
  });
  return { at, witness: () => sharpen(f, kept.at, kept.mu) };
}
