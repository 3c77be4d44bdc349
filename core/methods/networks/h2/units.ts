import { type Units, toUnits } from '../../units/index.ts';
import type { Plant } from './plant.ts';

export function plantInUnits(units: Units, { A, B, Q, R, V }: Plant): Plant {
  return {
    A: toUnits(units, 'dynamics', A),
    B: toUnits(units, 'actuation', B),
    Q: toUnits(units, 'stateWeight', Q),
    R: toUnits(units, 'inputWeight', R),
    V: toUnits(units, 'noise', V),
  };
}
