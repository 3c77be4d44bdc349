// The beam along the line, element by element, from the currents alone.
import {
  type Matrix,
  congruence,
  deviationAlong,
  fromRows,
  identity,
  maxAbs,
  tabulate,
  zeros,
} from '../../../linalg/index.ts';
import {
  CHECK_LIMITS,
  type Check,
  type Loop,
  defineCheck,
  limitTimes,
} from '../../declaration/index.ts';
import { type BeamlineInput, incomingCovariance } from './fields.ts';
import { elementMatrix, rigidityOf } from './optics.ts';

/** Each element is drawn in this many slices. */
const SLICES = 10;

export type Envelope = { s: number[]; sigmaX: number[]; sigmaY: number[] };

export type Track = {
  strengths: number[];
  transfer: Matrix;
  mu: Matrix;
  Sigma: Matrix[];
  envelope: Envelope;
};

interface Element {
  length: number;
  current: number;
  k: number;
}

function elementsOf(input: BeamlineInput, currents: readonly number[]): Element[] {
  const rigidity = rigidityOf(input.energy);
  let quadrupole = 0;
  return Array.from(input.gradientPerAmp.data, (gradient, e) => {
    const current = gradient === 0 ? 0 : currents[quadrupole++];
    // Adding 0 turns the −0 of a reversed magnet that is off into 0.
    return { length: input.lengths.data[e], current, k: (gradient * current) / rigidity + 0 };
  });
}

export function track(input: BeamlineInput, currents: readonly number[]): Track {
  const Sigma0 = incomingCovariance(input);
  const elements = elementsOf(input, currents);
  const envelope: Envelope = { s: [], sigmaX: [], sigmaY: [] };
  const record = (s: number, transfer: Matrix): void => {
    envelope.s.push(s);
    envelope.sigmaX.push(deviationAlong(transfer.block(0, 0, 1, 4), Sigma0));
    envelope.sigmaY.push(deviationAlong(transfer.block(2, 0, 1, 4), Sigma0));
  };

  let [transfer, entrance] = [identity(4), 0];
  const exits = [transfer];
  record(entrance, transfer);
  for (const { k, length } of elements) {
    const slice = elementMatrix(k, length / SLICES);
    for (let j = 1; j <= SLICES; j++) {
      transfer = slice.times(transfer);
      record(entrance + (length * j) / SLICES, transfer);
    }
    entrance += length;
    exits.push(transfer);
  }
  return {
    strengths: elements.filter((_, e) => input.gradientPerAmp.data[e] !== 0).map(({ k }) => k),
    transfer,
    mu: fromRows(exits.map((M) => M.times(input.mu0).data)),
    Sigma: exits.map((M) => congruence(M, Sigma0)),
    envelope,
  };
}

export const phaseSpaceArea = defineCheck(
  'phase-space area',
  limitTimes('size', CHECK_LIMITS.residual),
  "The distance from 1 of the transfer matrix's determinant in each plane. `size` is the square of its largest entry, and at least 1.",
);

/** Liouville's theorem: magnets keep the area that the beam fills in each plane. */
export function areaCheck(transfer: Matrix): Check {
  const errors = [0, 2].map((i) => {
    const [a, b, c, d] = transfer.block(i, i, 2, 2).data;
    return Math.abs(a * d - b * c - 1);
  });
  return phaseSpaceArea.judge(Math.max(...errors), Math.max(1, maxAbs(transfer) ** 2));
}

/** A step for each element, whose input is its current. */
export function beamlineLoop(
  input: BeamlineInput,
  { currents, mu, Sigma }: Track & { currents: number[] },
): Loop {
  const elements = elementsOf(input, currents);
  const plant = elements.map(({ k, length }) => {
    return { A: elementMatrix(k, length), B: zeros(4, 1), noise: zeros(4) };
  });
  const controller = {
    kind: 'scheduled' as const,
    v: tabulate(elements.length, 1, (e) => elements[e].current),
    reference: mu.block(0, 0, elements.length, 4),
    K: elements.map(() => zeros(1, 4)),
  };
  return { kind: 'finite', plant, controller, mu, Sigma, constraints: [] };
}
