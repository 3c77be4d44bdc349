import type { Axis, Picture } from '../../declaration/index.ts';
import { widened } from '../../pictures/index.ts';
import type { Names } from '../shared/names.ts';

/** The whole horizon, with room for a handle at its last step. */
export function horizonAxis({ N, names: { time } }: { N: number; names: Names }): Axis {
  return { ...time.axis, domain: [0, time.at(1.02 * N)] };
}

/** A half-width picture with no other to stand beside takes the whole width. */
export function pairedOrWhole(pictures: Picture[]): Picture[] {
  const isPaired = pictures.filter(({ half }) => half).length > 1;
  return isPaired ? pictures : widened(pictures);
}
