import { range } from '../../../linalg/index.ts';
import type { Call, Returned } from '../../builtin.ts';
import { concatenate, gather } from '../../operations/index.ts';
import {
  type Collection,
  type NumericArray,
  cellArray,
  columnVector,
  isBlank,
  isText,
  numel,
  realArray,
  toTexts,
} from '../../values/index.ts';
import { readAll, readFlags, toCollection, toPlane } from '../arguments.ts';
import { type Definition, define } from '../declare.ts';
import { asColumn, oneBased } from '../slices.ts';
import {
  type Comparison,
  compareTexts,
  comparisonOf,
  rowComparison,
  takeRows,
} from '../statistics/order.ts';

/** The elements of one or two sets, one after the other: numbers, texts or rows. */
class Elements {
  readonly count: number;
  /** How many belong to the first set. */
  readonly split: number;
  /** For each element, the position of the first that equals it. NaN equals nothing. */
  readonly firsts: number[];
  /** The positions in rising order of their elements. */
  readonly sorted: number[];
  readonly sets: Collection[];
  private readonly all: Collection;

  constructor(
    call: Call,
    sets: number,
    private readonly byRows: boolean,
  ) {
    const given = readAll(call, byRows ? toPlane : toCollection, 0, sets);
    const hasTexts = given.some((set) => set.kind === 'cell');
    this.sets = given.map((set) => (hasTexts && isText(set) ? cellArray([set]) : set));
    const parts = this.sets
      .filter((set) => !isBlank(set))
      .map((set) => (byRows ? set : asColumn(set)));
    this.all = toCollection(concatenate(0, parts), 'A set');
    this.count = this.all.dims[0];
    this.split = byRows ? this.sets[0].dims[0] : numel(this.sets[0]);

    const compare = this.comparison();
    this.sorted = range(this.count).sort(compare);
    this.firsts = range(this.count);
    this.sorted.forEach((position, k) => {
      const previous = this.sorted[k - 1];
      if (k > 0 && compare(previous, position) === 0 && !this.holdsNaN(position))
        this.firsts[position] = this.firsts[previous];
    });
  }

  /** The positions of the distinct elements. */
  distinct(stable: boolean): number[] {
    return (stable ? range(this.count) : this.sorted).filter(
      (position) => this.firsts[position] === position,
    );
  }

  /** For each distinct element that the second set holds, its first position within that set. */
  inSecond(): Map<number, number> {
    return new Map(
      range(this.count - this.split)
        .reverse()
        .map((k) => [this.firsts[this.split + k], k]),
    );
  }

  take(positions: number[], asRow: boolean): Collection {
    if (this.byRows) return takeRows(this.all, positions);
    if (this.sets.every(isBlank)) return this.sets[0];
    return gather(this.all, positions, asRow ? [1, positions.length] : [positions.length, 1]);
  }

  private comparison(): Comparison {
    if (this.all.kind === 'array')
      return this.byRows ? rowComparison(this.all) : comparisonOf(this.all);
    const texts = toTexts(this.all, 'A set');
    return (i, j) => compareTexts(texts[i], texts[j]);
  }

  private holdsNaN(position: number): boolean {
    const { all } = this;
    return (
      all.kind === 'array' &&
      range(all.dims[1]).some((j) => Number.isNaN(all.re[position + j * this.count]))
    );
  }
}

function indices(positions: readonly number[]): NumericArray {
  return oneBased(columnVector(positions));
}

function liesFlat(set: Collection): boolean {
  return set.dims.length === 2 && set.dims[0] === 1;
}

function unique(call: Call): Returned {
  const { flags } = readFlags(call, 1, ['rows', 'stable', 'sorted', 'first', 'last']);
  const elements = new Elements(call, 1, flags.has('rows'));
  const distinct = elements.distinct(flags.has('stable'));
  const places = new Map(distinct.map((position, k) => [position, k]));
  const lasts = new Map(elements.firsts.map((first, position) => [first, position]));
  const sources = flags.has('last') ? distinct.map((first) => lasts.get(first) ?? first) : distinct;
  const groups = elements.firsts.map((first) => places.get(first) ?? 0);
  return [elements.take(distinct, liesFlat(elements.sets[0])), indices(sources), indices(groups)];
}

/** `keeps` is told whether an element is in the first set, and whether in the second. */
function operation(
  name: string,
  outputs: string,
  help: string,
  keeps: (first: boolean, second: boolean) => boolean,
): Definition {
  return define(`${outputs} = ${name}(A, B) | ${name}(A, B, 'rows', 'stable')`, help, (call) => {
    const { flags } = readFlags(call, 2, ['rows', 'stable', 'sorted']);
    const elements = new Elements(call, 2, flags.has('rows'));
    const [{ split, sets }, second] = [elements, elements.inSecond()];
    const kept = elements
      .distinct(flags.has('stable'))
      .filter((position) => keeps(position < split, second.has(position)));
    const fromSecond = name === 'intersect' ? kept : kept.filter((position) => position >= split);
    return [
      elements.take(kept, (name === 'setdiff' ? sets.slice(0, 1) : sets).every(liesFlat)),
      indices(kept.filter((position) => position < split)),
      indices(fromSecond.map((position) => second.get(position) ?? 0)),
    ];
  });
}

function ismember(call: Call): Returned {
  const byRows = readFlags(call, 2, ['rows']).flags.has('rows');
  const elements = new Elements(call, 2, byRows);
  const second = elements.inSecond();
  const places = Float64Array.from(
    elements.firsts.slice(0, elements.split),
    (first) => (second.get(first) ?? -1) + 1,
  );
  const dims = byRows ? [places.length, 1] : elements.sets[0].dims;
  return [realArray(dims, places.map(Math.sign), 'logical'), realArray(dims, places)];
}

export const sets = [
  define(
    "[C, ia, ic] = unique(A) | unique(A, 'rows', 'stable')",
    'The distinct values, texts or rows, sorted unless stable.',
    unique,
  ),
  operation('union', '[C, ia, ib]', 'What is in either set.', () => true),
  operation(
    'intersect',
    '[C, ia, ib]',
    'What is in both sets.',
    (first, second) => first && second,
  ),
  operation(
    'setdiff',
    '[C, ia]',
    'What is in A but not in B.',
    (first, second) => first && !second,
  ),
  operation(
    'setxor',
    '[C, ia, ib]',
    'What is in exactly one set.',
    (first, second) => first !== second,
  ),
  define(
    "[found, place] = ismember(A, B) | ismember(A, B, 'rows')",
    'Which elements of A are in B, and where.',
    ismember,
  ),
];
