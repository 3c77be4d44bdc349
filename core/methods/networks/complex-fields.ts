// Fields that may be complex. Each is read by the real field of the same kind, part by part.
import { type ComplexMatrix, type Matrix, complex, zeros } from '../../linalg/index.ts';
import {
  type Definiteness,
  Field,
  type GivenMatrix,
  type Size,
  invalid,
  isComplex,
  matrix,
  requireDefinite,
  symmetric,
} from '../declaration/index.ts';

export type GivenComplex = GivenMatrix | { re: GivenMatrix; im: GivenMatrix };

export interface MaybeComplex extends ComplexMatrix {
  isComplex: boolean;
}

const fromReal = (re: Matrix): MaybeComplex => ({
  re,
  im: zeros(re.rows, re.columns),
  isComplex: false,
});

export function complexMatrix(
  ...declaration: Parameters<typeof matrix>
): Field<GivenComplex, MaybeComplex> {
  const { info, read } = matrix(...declaration);
  return new Field({ ...info, rules: [...info.rules, 'real or complex'] }, (given, name, sizes) => {
    if (!isComplex(given)) return fromReal(read(given, name, sizes));
    return { re: read(given.re, name, sizes), im: read(given.im, name, sizes), isComplex: true };
  });
}

/** Each entry must be the conjugate of its mirror image, to within `slack`. NaN passes. */
export function requireHermitian(
  { re, im }: ComplexMatrix,
  name: string,
  slack: (i: number, j: number) => number,
): void {
  for (let i = 0; i < re.rows; i++) {
    for (let j = i; j < re.rows; j++) {
      const misfit = Math.hypot(re.get(i, j) - re.get(j, i), im.get(i, j) + im.get(j, i));
      if (!(misfit > slack(i, j))) continue;
      const found =
        i === j
          ? `entry (${i + 1}, ${i + 1}) is not real`
          : `entries (${i + 1}, ${j + 1}) and (${j + 1}, ${i + 1}) do not mirror each other`;
      throw invalid(name, `${name} must be symmetric (Hermitian, if complex), but ${found}.`);
    }
  }
}

export function hermitian(
  size: Size,
  definiteness: Definiteness,
  help: string,
): Field<GivenComplex, MaybeComplex> {
  const real = symmetric(size, definiteness, help);
  const parts = complexMatrix([size, size], help);
  const info = { ...real.info, rules: [`symmetric or Hermitian, and positive ${definiteness}`] };
  return new Field(info, (given, name, sizes) => {
    if (!isComplex(given)) return fromReal(real.read(given, name, sizes));
    const M = parts.read(given, name, sizes);
    requireHermitian(
      M,
      name,
      (i, j) => 1e-9 * Math.sqrt(Math.abs(M.re.get(i, i) * M.re.get(j, j))),
    );
    const exact = complex.hermitianPart(M);
    requireDefinite(complex.embed(exact), definiteness, name);
    return { ...exact, isComplex: true };
  });
}
