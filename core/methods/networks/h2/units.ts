import { type Units, toUnits } from '../../units/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';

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
