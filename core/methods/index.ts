import { beamlineMethods } from './beamline/index.ts';
import { classicalMethods } from './classical/index.ts';
import type { Method } from './declaration/index.ts';
import { invarianceMethods } from './invariance/index.ts';
import { networksMethods } from './networks/index.ts';
import { stationaryMethods } from './stationary/index.ts';
import { steeringMethods } from './steering/index.ts';

export * from './conflict/index.ts';
export * from './declaration/index.ts';
export * from './plant/index.ts';
export * from './simulation/index.ts';

/** The methods that notebooks call with named arguments, by family. */
export const DESIGN_FAMILIES: Readonly<Record<string, readonly Method[]>> = {
  'Finite-horizon steering': steeringMethods,
  'Stationary design': stationaryMethods,
  'Invariant sets': invarianceMethods,
  'Sparse and networked design': networksMethods,
  Beamline: beamlineMethods,
};

export const designMethods: readonly Method[] = Object.values(DESIGN_FAMILIES).flat();

/** All that `sigmapad solve` knows. In a notebook the classical ones have MATLAB's signatures. */
export const methods: readonly Method[] = [...designMethods, ...classicalMethods];

export function findMethod(name: string): Method | undefined {
  return methods.find((method) => method.info.name === name);
}
