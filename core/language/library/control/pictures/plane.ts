// Roots in the complex plane: pole-zero maps and root loci.
import * as lti from '../../../../control/lti/index.ts';
import { largest, range, smallest } from '../../../../linalg/index.ts';
import type { Mark, Picture } from '../../../../methods/index.ts';
import type { Call } from '../../../builtin.ts';
import type { Shown } from '../readers.ts';
import { curve, draw, rounded } from './compose.ts';

export function complexText({ re, im }: lti.Complex): string {
  return im === 0 ? rounded(re) : `${rounded(re)} ${im < 0 ? '−' : '+'} ${rounded(Math.abs(im))}i`;
}

/** Equal axes around the points and their conjugates, with the unit circle in discrete time. */
export function complexPlane(points: readonly lti.Complex[], dt: number): Picture {
  const seen = [...points, ...(dt === 0 ? [lti.real(0)] : [{ re: -1, im: 1 }, lti.real(1)])];
  const [left, right] = [smallest, largest].map((end) => end(seen.map(({ re }) => re)));
  const height = largest(seen.map(({ im }) => Math.abs(im)));
  const room = 0.08 * Math.max(right - left, 2 * height) || 1;
  const top = Math.max(height, (right - left) / 5) + room;
  const circle: Mark = {
    kind: 'disk',
    center: [0, 0],
    radius: 1,
    tone: 'reference',
    dashed: true,
    width: 1,
  };
  return {
    x: { label: 'Real part', domain: [left - room, right + room] },
    y: { label: 'Imaginary part', domain: [-top, top] },
    equal: true,
    marks: [
      { kind: 'rule', axis: 'x', at: 0, tone: 'faint' },
      { kind: 'rule', axis: 'y', at: 0, tone: 'faint' },
      ...(dt === 0 ? [] : [circle]),
    ],
  };
}

function describeRoot(root: lti.Complex, dt: number): string {
  const [{ damping, frequency }] = lti.modes([{ re: root.re, im: Math.abs(root.im) }], dt);
  return `${complexText(root)}\nDamping ${rounded(damping)}, frequency ${rounded(frequency)} rad/s`;
}

function rootMarks(
  { poles, zeros }: Pick<lti.Factored, 'poles' | 'zeros'>,
  dt: number,
  tone: number,
): Mark[] {
  const points = (roots: readonly lti.Complex[], noun: string, symbol: 'cross' | 'ring'): Mark => {
    const { re: x, im: y } = lti.toVector(roots);
    const tips = roots.map((root) => `${noun} ${describeRoot(root, dt)}`);
    return { kind: 'points', x, y, symbol, radius: 5, tone, tips };
  };
  return [points(poles, 'Pole', 'cross'), points(zeros, 'Zero', 'ring')];
}

function timeOf(shown: readonly Shown[]): number {
  return shown.find(({ model }) => model.dt !== 0)?.model.dt ?? 0;
}

export function drawPoleZeroMap(call: Call, shown: readonly Shown[]): void {
  const roots = shown.map(({ model }) => ({ poles: lti.poles(model), zeros: lti.zeros(model) }));
  const frame = complexPlane(
    roots.flatMap(({ poles, zeros }) => [...poles, ...zeros]),
    timeOf(shown),
  );
  const marks = roots.flatMap((own, k) => rootMarks(own, shown[k].model.dt, k));
  draw(call, shown, [
    { ...frame, title: 'Poles (×) and zeros (○)', marks: [...frame.marks, ...marks] },
  ]);
}

export function drawRootLoci(
  call: Call,
  shown: readonly Shown[],
  loci: readonly lti.RootLocus[],
): void {
  const inView: lti.Complex[] = [];
  const marks = loci.flatMap(({ gains, roots }, tone) => {
    const { model } = shown[tone];
    const open = lti.channel(model);
    // In discrete time, what happens far outside the unit circle matters little.
    const isNear = (root: lti.Complex): boolean => model.dt === 0 || lti.modulus(root) < 1.6;
    inView.push(
      ...open.poles,
      ...[...open.zeros, ...worthSeeing(open, roots, model.dt)].filter(isNear),
    );
    const branches = range(roots[0].length).flatMap((i) => {
      const branch = roots.map((all) =>
        Number.isFinite(all[i].re) ? all[i] : { re: NaN, im: NaN },
      );
      const { re: x, im: y } = lti.toVector(branch);
      const tips = branch.map((root, k) =>
        Number.isNaN(root.re) ? '' : `Gain ${rounded(gains[k])}: ${describeRoot(root, model.dt)}`,
      );
      return curve({ kind: 'line', x, y, tips }, shown[tone], tone);
    });
    return [...branches, ...rootMarks(open, model.dt, tone)];
  });
  const frame = complexPlane(inView, timeOf(shown));
  draw(call, shown, [{ ...frame, title: 'Root locus', marks: [...frame.marks, ...marks] }]);
}

/** The part of the locus near the poles and zeros. Further out, branches only follow asymptotes. */
function worthSeeing(
  open: lti.Factored,
  roots: readonly lti.Complex[][],
  dt: number,
): lti.Complex[] {
  const rest = lti.real(lti.restPoint(dt));
  const [, far] = lti.extentOf(open, dt);
  const reach = 4 * far;
  const isTurning = (k: number, i: number): boolean =>
    (roots[k][i].im === 0) !== (roots[k - 1][i].im === 0);
  const turns = roots.flatMap((all, k) => all.filter((_, i) => k > 0 && isTurning(k, i)));
  const last = largest(
    turns.map((root) => lti.distance(root, rest)).filter((size) => size < reach),
  );
  const radius = Math.max(1.2 * last, 1.2 * far);
  return roots.flat().filter((root) => lti.distance(root, rest) <= radius);
}
