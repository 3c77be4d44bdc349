// What a model loses when it is read in another form, as a share of its peak response.
import { largest } from '../../linalg/index.ts';
import { coefficientLoss, mismatchWith } from './fidelity.ts';
import { pathOf, type TransferModel } from './model.ts';
import { factored } from './rational.ts';

/** In its zeros, poles and gains. It is zero unless they came from matrices that they do not match. */
export function lossInFactors({ entries, source, dt }: TransferModel): number {
  if (!source) return 0;
  const losses = entries.flatMap((line, i) =>
    line.map(factored).map((path, j) => mismatchWith(pathOf(source, i, j), path.poles, dt)(path)),
  );
  return largest(losses.map(({ ofPeak }) => ofPeak));
}

/** In its coefficients, rounded as they are. */
export function lossInCoefficients(model: TransferModel): number {
  const losses = model.entries.flat().map((entry) => coefficientLoss(entry, model.dt));
  return largest([lossInFactors(model), ...losses]);
}
