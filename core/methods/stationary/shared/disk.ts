import { describePole, uncontrollablePoles } from '../../../control/index.ts';
import { type ComplexVector, type Matrix, largest, moduli } from '../../../linalg/index.ts';
import { brief, infeasible, invalid, number } from '../../declaration/index.ts';
import { maxVariance } from './limits.ts';

/** Where the poles must lie. */
export interface Disk {
  center: number;
  radius: number;
  discrete: boolean;
}

/** A gap below this share of the radius is one that the checks cannot tell from none. */
const TOUCHING = 2e-9;
/** A disk that touches the stability boundary gives up this share of its radius. */
const CLEARANCE = 1e-6;
/** A fixed pole is outside the disk once it is so by this many radii, or by this share of the gap. */
const OUTSIDE = { radii: 1e-6, gaps: 1e-3 };

export const diskFields = {
  center: number('The centre of the disk, on the real axis.'),
  radius: number('The radius of the disk, which must lie in the stable region.', { above: 0 }),
  maxVariance,
};

/** The largest radius that keeps the disk in the stable region. */
export function widestRadius({ center, discrete }: Disk): number {
  return discrete ? 1 - Math.abs(center) : -center;
}

export function toDisk({
  center,
  radius,
  dt,
}: {
  center: number;
  radius: number;
  dt: number;
}): Disk {
  const disk = { center, radius, discrete: dt > 0 };
  if (radius <= widestRadius(disk) + 1e-12 * radius) return disk;
  const rule = disk.discrete
    ? 'inside the unit circle, so |center| + radius must be at most 1'
    : 'in the left half-plane, so center + radius must be at most 0 (for discrete time, give dt)';
  const found = `center is ${brief(center)} and radius is ${brief(radius)}`;
  throw invalid('radius', `The disk must lie ${rule}, but ${found}.`);
}

/** The rate that counts as 1: the disk's distance in continuous time, and one step in discrete time. */
export function rateOf({ center, discrete }: Disk): number {
  return discrete ? 1 : -center;
}

/** The distance from the disk to the stability boundary: the least decay that it demands. */
export function gapOf(disk: Disk): number {
  return widestRadius(disk) - disk.radius;
}

export function touchesBoundary(disk: Disk): boolean {
  return gapOf(disk) <= TOUCHING * widestRadius(disk);
}

/** The disk, kept off the stability boundary so that its poles are strictly stable. */
export function strictlyStable(disk: Disk): Disk {
  return touchesBoundary(disk) ? { ...disk, radius: (1 - CLEARANCE) * widestRadius(disk) } : disk;
}

/** The distance from the slowest pole to the stability boundary. */
export function decayOf(poles: ComplexVector, disk: Disk): number {
  return -growthOf(poles, disk) * rateOf(disk);
}

/** A disk that touches the boundary demands only stability, and the poles' own decay stands in. */
export function demandedDecay(poles: ComplexVector, disk: Disk): number {
  return touchesBoundary(disk) ? Math.max(decayOf(poles, disk), 0) : gapOf(disk);
}

/** How far the poles reach outside the disk, against its gap. In a wide disk radii cannot show that. */
export function lostDecay(poles: ComplexVector, disk: Disk): number {
  return ((farthest(poles, disk) - 1) * disk.radius) / demandedDecay(poles, disk);
}

/** Each pole's distance from the centre, in radii. */
function distances({ re, im }: ComplexVector, { center, radius }: Disk): number[] {
  return re.map((real, i) => Math.hypot(real - center, im[i]) / radius);
}

export function farthest(poles: ComplexVector, disk: Disk): number {
  return largest(distances(poles, disk));
}

/** Refuses a plant with a pole outside the disk that no input moves, or that C does not see. */
export function requireMovablePoles(A: Matrix, B: Matrix, disk: Disk, C?: Matrix): void {
  const refuseOutside = (fixed: ComplexVector, fault: string): void => {
    const reach = farthest(fixed, disk);
    if (!(reach > 1 + OUTSIDE.radii || lostDecay(fixed, disk) > OUTSIDE.gaps)) return;
    const worst = distances(fixed, disk).indexOf(reach);
    const pole = describePole(fixed.re[worst], fixed.im[worst]);
    const found = `No feedback can move the pole at ${pole}, which is ${fault}`;
    throw infeasible(`${found}, and it lies outside the disk.`, 'radius');
  };
  refuseOutside(uncontrollablePoles(A, B), 'uncontrollable');
  if (C) refuseOutside(uncontrollablePoles(A.T, C.T), 'unobservable');
}

/** How far the worst pole lies beyond the stability boundary, at the disk's rate. */
export function growthOf(poles: ComplexVector, disk: Disk): number {
  return disk.discrete ? largest(moduli(poles)) - 1 : largest(poles.re) / rateOf(disk);
}
