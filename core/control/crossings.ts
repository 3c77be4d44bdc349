import {
  blockDiagonal,
  blocks,
  eigenvalues,
  generalisedEigenvalues,
  hypot,
  identity,
  largest,
  moduli,
  shifted,
  solvePositiveDefinite,
  spectralNorm,
  zeros,
  type ComplexVector,
} from '../linalg/index.ts';
import { balanceSystem, type LinearSystem } from './system.ts';

/**
 * How far from the boundary, relative to its size, an eigenvalue may lie and still be offered.
 * A false candidate costs one evaluation, whereas a lost one hides a peak.
 */
const GENEROSITY = 1e-2;

/** Above this ‖D‖ / level, the Hamiltonian would lose digits to the inverse of I − D'D. */
const LARGEST_FEEDTHROUGH = 0.9;

/**
 * Frequencies in rad/s, ascending, among which are all those where a singular value of G equals
 * the level. They are eigenvalues on the stability boundary of a Hamiltonian matrix or of a pencil
 * (Boyd, Balakrishnan and Kabamba, 1989).
 */
export function levelCrossings(system: Required<LinearSystem>, level: number): number[] {
  const root = Math.sqrt(level);
  const unit = balanceSystem({
    ...system,
    B: system.B.times(1 / root),
    C: system.C.times(1 / root),
    D: system.D.times(1 / level),
  });
  const { dt } = unit;
  const usesPencil = dt > 0 || spectralNorm(unit.D) > LARGEST_FEEDTHROUGH;
  const values = usesPencil ? pencilValues(unit) : hamiltonianValues(unit);
  const rounding = 1e-10 * largest(moduli(values).filter(Number.isFinite));
  const crossings = values.re.flatMap((re, i) => {
    const im = values.im[i];
    const size = hypot(re, im);
    if (im < 0 || !Number.isFinite(size)) return [];
    if (dt > 0) return Math.abs(size - 1) <= GENEROSITY ? [Math.atan2(im, re) / dt] : [];
    return Math.abs(re) <= GENEROSITY * size + rounding ? [size] : [];
  });
  return crossings.sort((a, b) => a - b);
}

function hamiltonianValues({ A, B, C, D }: Required<LinearSystem>): ComplexVector {
  const R = shifted(D.T.times(D).times(-1), 1);
  const feedback = solvePositiveDefinite(R, D.T.times(C));
  const F = A.plus(B.times(feedback));
  const Q = C.T.times(C.plus(D.times(feedback)));
  return eigenvalues(
    blocks([
      [F, B.times(solvePositiveDefinite(R, B.T))],
      [Q.times(-1), F.T.times(-1)],
    ]),
  );
}

/** The unknowns are the state x, the adjoint state p, and singular vectors u and v of G. */
function pencilValues({ A, B, C, D, dt }: Required<LinearSystem>): ComplexVector {
  const [n, m, p] = [A.rows, B.columns, C.rows];
  const adjoint = blocks([[zeros(n), A.T, zeros(n, m), C.T]]);
  const plain = blocks([[zeros(n), identity(n), zeros(n, m + p)]]);
  const M = blocks([
    [A, zeros(n), B, zeros(n, p)],
    [dt > 0 ? plain : adjoint.times(-1)],
    [zeros(m, n), B.T, identity(m).times(-1), D.T],
    [C, zeros(p, n), D, identity(p).times(-1)],
  ]);
  const N = blockDiagonal([identity(n), zeros(n + m + p)]);
  return generalisedEigenvalues(M, N.setBlock(n, 0, dt > 0 ? adjoint : plain));
}
