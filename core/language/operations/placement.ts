// Where an indexed assignment or a deletion puts things, worked out from sizes alone.
import {
  type Dims,
  LanguageError,
  type Value,
  countOf,
  isVectorDims,
  requireRoom,
  sameDims,
  showDims,
  tidyDims,
} from '../values/index.ts';
import {
  COLON,
  type Selection,
  combine,
  extentsOf,
  isColon,
  namedPositions,
  positionsOf,
  reachOf,
} from './subscripts.ts';

const withoutOnes = (dims: Dims): Dims => dims.filter((size) => size !== 1);

function misfit(place: Dims, given: Dims): LanguageError {
  const [left, right] = [showDims(tidyDims(place)), showDims(given)];
  return new LanguageError(`The place assigned to is ${left}, but the value is ${right}.`);
}

function placeLinearly(target: Dims, subscript: Value, given: Dims): Selection {
  const count = countOf(target);
  const positions = namedPositions(subscript, count);
  if (countOf(given) !== 1 && countOf(given) !== positions.length) {
    const place = `${positions.length} ${positions.length === 1 ? 'element' : 'elements'}`;
    throw new LanguageError(
      `The place assigned to has ${place}, but the value is ${showDims(given)}.`,
    );
  }
  const reach = reachOf(positions);
  if (reach <= count) return { positions, dims: target };
  if (target.length === 2 && target[0] <= 1) return { positions, dims: [1, reach] };
  if (target.length === 2 && target[1] === 1) return { positions, dims: [reach, 1] };
  const why = `a ${showDims(target)} array cannot grow through a single index`;
  throw new LanguageError(`Element ${reach} is out of range, and ${why}.`);
}

/** In `X(:, k) = v` with X still `[]`, each colon takes its size from the value. */
function openExtents(subscripts: readonly Value[], given: Dims): Dims {
  const isSingle = subscripts.map((item) => !isColon(item) && namedPositions(item, 0).length === 1);
  const open = isSingle.filter((single) => !single).length;
  const sizes = open >= given.length ? [...given] : [...withoutOnes(given)];
  return isSingle.map((single) => (single ? 0 : (sizes.shift() ?? 1)));
}

/** The size of the target after `target(subscripts) = value`, and the positions written in it. */
export function place(target: Dims, subscripts: readonly Value[], given: Dims): Selection {
  if (subscripts.length === 0) throw new LanguageError('An assignment needs an index inside ( ).');
  if (subscripts.length === 1) return placeLinearly(target, subscripts[0], given);
  const isFresh = target.every((size) => size === 0);
  const extents = isFresh ? subscripts.map(() => 0) : extentsOf(target, subscripts.length);
  const colons = isFresh ? openExtents(subscripts, given) : extents;
  const lists = subscripts.map((subscript, k) => namedPositions(subscript, colons[k]));
  const shape = lists.map((list) => list.length);
  if (countOf(given) !== 1 && !sameDims(withoutOnes(shape), withoutOnes(given))) {
    if (countOf(given) > 0 || countOf(shape) > 0) throw misfit(shape, given);
    return { positions: new Int32Array(0), dims: target };
  }
  const grown = lists.map((list, k) => Math.max(extents[k], reachOf(list)));
  if (sameDims(grown, extents)) return { positions: combine(lists, extents), dims: target };
  if (subscripts.length < target.length) {
    const need = `${target.length} indices to grow`;
    throw new LanguageError(`A ${showDims(target)} array needs ${need}, but has ${lists.length}.`);
  }
  requireRoom(grown);
  return { positions: combine(lists, grown), dims: tidyDims(grown) };
}

/** For each element of an array grown from `from` to `to`, its old position, or -1 if it is new. */
export function grownPositions(from: Dims, to: Dims): Int32Array {
  const result = new Int32Array(requireRoom(to)).fill(-1);
  if (countOf(from) === 0) return result;
  const lists = from.map((size) => namedPositions(COLON, size));
  combine(lists, to).forEach((position, old) => (result[position] = old));
  return result;
}

function others(positions: Int32Array, extent: number): Int32Array {
  const isGone = new Uint8Array(extent);
  for (const position of positions) isGone[position] = 1;
  return namedPositions(COLON, extent).filter((position) => !isGone[position]);
}

/** The elements that `target(subscripts) = []` leaves. */
export function remainder(target: Dims, subscripts: readonly Value[]): Selection {
  if (subscripts.length === 0) throw new LanguageError('A deletion needs an index inside ( ).');
  const extents = extentsOf(target, subscripts.length);
  const kept = subscripts.map((item, k) => others(positionsOf(item, extents[k]), extents[k]));
  const whole = { positions: namedPositions(COLON, countOf(target)), dims: target };
  if (subscripts.length === 1) {
    const [positions] = kept;
    if (isColon(subscripts[0])) return { positions, dims: [0, 0] };
    if (positions.length === extents[0]) return whole;
    const isColumn = isVectorDims(target) && target[0] !== 1;
    return { positions, dims: isColumn ? [positions.length, 1] : [1, positions.length] };
  }
  const partial = kept.flatMap((list, k) => (list.length > 0 ? [k] : []));
  if (partial.length > 1) {
    if (kept.some((list, k) => list.length === extents[k])) return whole;
    throw new LanguageError(
      'Only whole rows, columns or pages can be deleted, as in A(2, :) = [].',
    );
  }
  const named = subscripts.findIndex((item) => !isColon(item));
  const along = partial.at(0) ?? Math.max(0, named);
  const lists = extents.map((size, k) => (k === along ? kept[k] : namedPositions(COLON, size)));
  return { positions: combine(lists, extents), dims: lists.map((list) => list.length) };
}
