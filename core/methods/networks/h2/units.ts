import { type Evidence, type Units, chooseUnits, toUnits } from '../../units/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';

/** In discrete time the rate still tells how states drive each other, but a step stays a step. */
export function unitsFor({ discrete }: WeightedPlant, evidence: Evidence): Units {
  const units = chooseUnits(evidence);
  return discrete ? { ...units, rate: 1 } : units;
}

export function plantInUnits(
  units: Units,
  { A, B, Q, R, noise, discrete }: WeightedPlant,
): WeightedPlant {
  return {
    A: toUnits(units, 'dynamics', A),
    B: toUnits(units, 'actuation', B),
    Q: toUnits(units, 'stateWeight', Q),
    R: toUnits(units, 'inputWeight', R),
    noise: toUnits(units, 'noise', noise),
    discrete,
  };
}
