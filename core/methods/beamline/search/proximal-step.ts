import { Program, build } from '../../../conic/index.ts';
import { type Matrix, column, identity, vectorNorm } from '../../../linalg/index.ts';

/** The cost and the spot to first order, against the cost and the least variance at z. */
export interface Linearisation {
  z: Float64Array;
  /** Absent while kappa is minimised. */
  gradient?: Float64Array;
  spot: Matrix;
  slopes: readonly Matrix[];
  /** What the upper inequality is divided by. */
  ratio: number;
}

export interface Step {
  d: Float64Array;
  /** The least scaled variance that the step expects. */
  y: number;
  /** The relative change of kappa that it expects, where kappa is minimised. */
  s: number;
}

/** The prices of |d|² in the objective and in the two inequalities. */
export interface Caution {
  objective: number;
  spot: number;
}

/**
 * With H = spot + Σ dᵢ slopesᵢ and t ≥ |d|², minimises s or gradient·d, plus a price on t, subject
 * to (y + Lb t) I ⪯ H and H / ratio ⪯ (y + s − Lb t) I. Gives `null` if the cone solver fails.
 */
export function proximalStep(
  { z, gradient, spot, slopes, ratio }: Linearisation,
  caution: Caution,
  previous?: Step,
): Step | null {
  const r = spot.rows;
  const program = new Program();
  const d = program.vector(z.length);
  const [t, y] = [program.scalar(), program.scalar()];
  const s = gradient ? undefined : program.scalar();
  program.requireAtLeast(d, column(z).times(-1));
  program.requireAtMost(d, column(z.map((entry) => 1 - entry)));
  // The cone is best conditioned when its two factors are alike.
  const length = previous ? Math.max(vectorNorm(previous.d), 1e-3) : 1;
  program.requireSquareAtMost(d, t.times(1 / length), length);
  if (s) program.requireAtLeast(s, -1);

  const H = build(r, r, (entry, i, j) => {
    entry.addConstant(spot.get(i, j));
    slopes.forEach((slope, k) => entry.add(d, k, slope.get(i, j)));
  });
  const [floor, ceiling] = [y.plus(t, caution.spot), y.plus(t, -caution.spot).plus(s ?? 0)];
  program.requireSemidefinite(H.minus(floor.times(identity(r))));
  program.requireSemidefinite(ceiling.times(identity(r)).plus(H, -1 / ratio));

  const gain = gradient ? d.inner(column(gradient)) : (s ?? 0);
  const solution = program.minimise(t.times(caution.objective).plus(gain), { acceptable: 1e-6 });
  if (solution.status !== 'optimal') return null;
  return { d: solution.value(d).data, y: solution.scalar(y), s: solution.scalar(s ?? 0) };
}
