import { type Matrix, beside, stack } from '../../../linalg/index.ts';
import {
  type Composite,
  type PrimalDual,
  type VectorField,
  integrate,
  proximalLagrangian,
} from '../../optimisation/index.ts';

/** One row for each time. */
export interface Trajectory {
  x: Matrix;
  y: Matrix;
}

/** Descends in x and ascends in y on the proximal augmented Lagrangian: x' = -∇L, y' = Tx - z. */
export function primalDualFlow(
  problem: Composite,
  start: PrimalDual,
  { times, mu, tick }: { times: Float64Array; mu: number; tick: (time: number) => void },
): Trajectory {
  const [n, p] = [start.x.rows, start.y.rows];
  const field: VectorField = (w) => {
    const y = w.block(n, 0, p, 1);
    const at = proximalLagrangian(problem, y, mu)(w.block(0, 0, n, 1));
    return at && stack([at.gradient.times(-1), at.y.minus(y).times(mu)]);
  };
  const samples = integrate(field, stack([start.x, start.y]), times, { tolerance: 1e-9, tick });
  const table = beside(samples).T;
  return { x: table.block(0, 0, table.rows, n), y: table.block(0, n, table.rows, p) };
}
