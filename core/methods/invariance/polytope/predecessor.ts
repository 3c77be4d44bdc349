import {
  type Matrix,
  identity,
  maxAbs,
  orthogonalComplement,
  range,
  vectorNorm,
} from '../../../linalg/index.ts';
import { RANK_TOLERANCE, type Step } from '../system/system.ts';
import { type Facet, dot, wallsOf } from './facet.ts';
import { Polytope } from './polytope.ts';

/** A normal shorter than this is zero, and its facet holds everywhere or nowhere. */
const NO_NORMAL = 1e-12;

/**
 * The facets of {ξ: some allowed input puts A ξ + B u + c in the target}. Inputs are eliminated
 * one at a time, as by Fourier and Motzkin, but only facets that meet are combined: all other
 * combinations are redundant.
 */
export function predecessor(target: Polytope, { A, boxed, free, c }: Step): Facet[] {
  // The next state, less the inputs eliminated so far, must have its image under `view` in `facets`.
  let view = identity(target.n);
  let facets = target.facets();
  let enumerated: Polytope | undefined = target;
  let reach = Math.sqrt(target.n);
  const columnsOf = (M: Matrix): Matrix[] => range(M.columns).map((j) => M.select(null, [j]));

  for (const [j, input] of [...columnsOf(free), ...columnsOf(boxed)].entries()) {
    const push = view.times(input);
    if (maxAbs(push) <= RANK_TOLERANCE * maxAbs(input)) continue;
    const isFree = j < free.columns;
    if (isFree && view.rows === 1) return [];
    const polytope: Polytope = enumerated ?? Polytope.within(view.rows, reach, facets);
    enumerated = undefined;
    if (isFree) {
      const direction = push.times(1 / vectorNorm(push.data));
      const across = orthogonalComplement(direction);
      const parallel = polytope.facets().filter((facet) => lean(facet, direction) === 0);
      facets = pullBack([...parallel, ...silhouette(polytope, direction)], across);
      view = across.transposedTimes(view);
    } else {
      const moved = polytope.facets().map(({ normal, offset }) => {
        return { normal, offset: offset + Math.abs(dot(normal, push.data)) };
      });
      facets = [...moved, ...silhouette(polytope, push.times(1 / vectorNorm(push.data)))];
      reach += vectorNorm(push.data);
    }
  }
  const drift = view.times(c).data;
  const shifted = facets.map(({ normal, offset }) => {
    return { normal, offset: offset - dot(normal, drift) };
  });
  return pullBack(shifted, view.times(A));
}

function lean({ normal }: Facet, direction: Matrix): number {
  const along = dot(normal, direction.data);
  return Math.abs(along) > NO_NORMAL ? along : 0;
}

/** The half-spaces parallel to a direction that touch the polytope along a ridge. */
function silhouette(polytope: Polytope, direction: Matrix): Facet[] {
  return polytope.ridges().flatMap(([first, second]) => {
    const [a, b] = [lean(first, direction), lean(second, direction)];
    if (a * b >= 0) return [];
    const share = b / (b - a);
    const normal = first.normal.map((value, i) => share * value + (1 - share) * second.normal[i]);
    return normalised(normal, share * first.offset + (1 - share) * second.offset);
  });
}

/** The facets on x that say that M x meets the given ones. */
function pullBack(facets: readonly Facet[], M: Matrix): Facet[] {
  if (facets.length === 0) return [];
  const { data } = wallsOf(facets).H.times(M);
  return facets.flatMap(({ offset }, i) =>
    normalised(data.subarray(i * M.columns, (i + 1) * M.columns), offset),
  );
}

function normalised(normal: Float64Array, offset: number): Facet[] {
  const length = vectorNorm(normal);
  if (length > NO_NORMAL) {
    return [{ normal: normal.map((value) => value / length), offset: offset / length }];
  }
  return offset < -1e-9 ? [{ normal, offset: -1 }] : [];
}
