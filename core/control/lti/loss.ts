// What a model loses when it is read in another form, as a share of its peak response.
import { largest } from '../../linalg/index.ts';
import { checkedFactors } from './factoring.ts';
import { AxisResponse, coefficientLoss } from './fidelity.ts';
import { isSiso, type Model, pathOf, type TransferModel } from './model.ts';
import { factored } from './rational.ts';

/** In its zeros, poles and gains. It is zero unless they came from matrices that they do not match. */
export function lossInFactors(model: Model): number {
  if (model.form === 'ss') {
    return isSiso(model) ? checkedFactors(model.system, model.dt).mismatch.ofPeak : 0;
  }
  const { entries, source, dt } = model;
  if (!source) return 0;
  const losses = entries.flatMap((line, i) =>
    line
      .map(factored)
      .map((path, j) => new AxisResponse(pathOf(source, i, j), path.poles, dt).mismatch(path)),
  );
  return largest(losses.map(({ ofPeak }) => ofPeak));
}

/** In its coefficients, rounded as they are. */
export function lossInCoefficients(model: TransferModel): number {
  const losses = model.entries.flat().map((entry) => coefficientLoss(entry, model.dt));
  return largest([lossInFactors(model), ...losses]);
}
