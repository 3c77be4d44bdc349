import { type ComplexMatrix, range } from '../../../linalg/index.ts';
import type { Mark, Picture } from '../../declaration/index.ts';

/** Each profile is the diagonal of one block of the covariance of [u; v; w]. */
const PROFILES = { uu: [0, 0], vv: [1, 1], ww: [2, 2], uv: [0, 1] };

export function isOnProfile(i: number, j: number, N: number): boolean {
  const [top, bottom] = [Math.min(i, j), Math.max(i, j)].map((k) => Math.floor(k / N));
  return (
    i % N === j % N &&
    Object.values(PROFILES).some(([row, column]) => row === top && column === bottom)
  );
}

export function profilePictures(
  y: readonly number[],
  covariance: ComplexMatrix,
  other?: ComplexMatrix,
): Picture[] {
  const N = y.length;
  return Object.entries(PROFILES).map(([name, [row, column]]) => {
    const profile = ({ re }: ComplexMatrix): number[] =>
      range(N).map((k) => re.get(row * N + k, column * N + k));
    const marks: Mark[] = [
      {
        kind: 'line',
        x: [1, ...y, -1],
        y: [0, ...profile(covariance), 0],
        tone: 'reference',
        label: 'Forced flow',
      },
    ];
    if (other)
      marks.push({ kind: 'points', x: y, y: profile(other), tone: 'design', label: 'Compared' });
    return {
      title: `The correlation ${name}`,
      x: { label: 'y' },
      y: { label: name },
      half: true,
      marks,
    };
  });
}
