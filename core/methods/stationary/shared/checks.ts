// The checks that both methods for a disk make of the poles and of the cost.
import { type ComplexVector, largest } from '../../../linalg/index.ts';
import { CHECK_LIMITS, type Check, allPassed, defineCheck } from '../../declaration/index.ts';
import { type Disk, farthest, lostDecay } from './disk.ts';

export const DISK = defineCheck(
  'disk',
  CHECK_LIMITS.certifiedRatio,
  'The farthest pole from the centre, in radii.',
);

export const DECAY = defineCheck(
  'decay',
  CHECK_LIMITS.lostDecay,
  "How far that pole lies outside the disk, as a share of the disk's gap from the stability boundary.",
);

export const OPTIMALITY = defineCheck(
  'optimality',
  CHECK_LIMITS.dualityGap,
  'By what share cost may exceed the least, by a dual bound. Where that is not shown, the message says so instead.',
);

/** The worst over the poles of several loops. */
export function poleChecks(spectra: readonly ComplexVector[], disk: Disk): Check[] {
  return [
    DISK.judge(largest(spectra.map((poles) => farthest(poles, disk)))),
    DECAY.judge(largest(spectra.map((poles) => lostDecay(poles, disk)))),
  ];
}

export const liesInDisk = (poles: ComplexVector, disk: Disk): boolean =>
  allPassed(poleChecks([poles], disk));
