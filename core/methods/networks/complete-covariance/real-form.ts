// The solver works in real arithmetic. A complex problem often becomes real when some states,
// channels and outputs are multiplied by i; any other is written with [re -im; im re] for each entry.
import { type ComplexMatrix, type Matrix, complex, range } from '../../../linalg/index.ts';
import type { Equation, RowSparseProblem } from '../row-sparse/index.ts';
import type { WeightedPlant } from '../../plant/index.ts';
import type { Model } from './model.ts';

/** A part this far below the rest of its row and column is rounding. */
const NEGLIGIBLE = 1e-11;

type Space = 'states' | 'channels' | 'outputs';
/** 1 where a coordinate is multiplied by i, and else 0. */
type Turns = Record<Space, number[]>;

const SPACES: Record<keyof Model, [rows: Space, columns: Space]> = {
  A: ['states', 'states'],
  B: ['states', 'channels'],
  C: ['outputs', 'states'],
  Q: ['states', 'states'],
  R: ['channels', 'channels'],
  V: ['states', 'states'],
  observed: ['outputs', 'outputs'],
};

export interface RealForm extends Pick<RowSparseProblem, 'plant' | 'width'> {
  C: Matrix;
  /** The known entry (j, k) as real equations, each divided by `unit`. */
  equationsFor: (j: number, k: number, unit: number) => Equation[];
  restoreGain: (K: Matrix) => ComplexMatrix;
}

/** For each entry that matters, whether its row and its column must turn alike (0) or not (1). */
function demandsOf({ re, im }: ComplexMatrix): [row: number, column: number, differ: number][] {
  const sizes = re.map((part, i, j) => Math.abs(part) + Math.abs(im.get(i, j)) || 0);
  const [rows, columns] = [sizes.max('row'), sizes.max('column')];
  return range(re.size).flatMap((k) => {
    const [i, j] = [Math.floor(k / re.columns), k % re.columns];
    const matters = (part: Matrix): boolean =>
      Math.abs(part.data[k]) > NEGLIGIBLE * Math.sqrt(rows[i] * columns[j]);
    return [re, im].flatMap((part, differ) =>
      matters(part) ? [[i, j, differ] as [number, number, number]] : [],
    );
  });
}

/** Colours the graph of the demands with two colours, if that can be done. */
function findTurns(model: Model): Turns | undefined {
  const [n, m, p] = [model.B.re.rows, model.B.re.columns, model.C.re.rows];
  const first = { states: 0, channels: n, outputs: n + m };
  const neighbours = range(n + m + p).map((): [node: number, differ: number][] => []);
  for (const [name, [rows, columns]] of Object.entries(SPACES)) {
    for (const [i, j, differ] of demandsOf(model[name as keyof Model])) {
      neighbours[first[rows] + i].push([first[columns] + j, differ]);
      neighbours[first[columns] + j].push([first[rows] + i, differ]);
    }
  }
  const turns = neighbours.map(() => -1);
  for (const root of range(turns.length)) {
    if (turns[root] >= 0) continue;
    turns[root] = 0;
    const queue = [root];
    for (const node of queue) {
      for (const [next, differ] of neighbours[node]) {
        if (turns[next] < 0) queue.push(next);
        else if (turns[next] !== (turns[node] ^ differ)) return undefined;
        turns[next] = turns[node] ^ differ;
      }
    }
  }
  return {
    states: turns.slice(0, n),
    channels: turns.slice(n, n + m),
    outputs: turns.slice(n + m),
  };
}

function plantBy(real: (name: 'A' | 'B' | 'Q' | 'R' | 'V') => Matrix): WeightedPlant {
  return {
    A: real('A'),
    B: real('B'),
    Q: real('Q'),
    R: real('R'),
    noise: real('V'),
    discrete: false,
  };
}

function turned(model: Model, turns: Turns): RealForm {
  const real = (name: keyof Model): Matrix => {
    const [rows, columns] = SPACES[name].map((space) => turns[space]);
    const { re, im } = model[name];
    return re.map((part, i, j) =>
      rows[i] === columns[j] ? part : (rows[i] - columns[j]) * im.get(i, j),
    );
  };
  const observed = real('observed');
  return {
    plant: plantBy(real),
    width: 1,
    C: real('C'),
    equationsFor: (row, column, unit) => [
      { terms: [{ row, column, factor: 1 / unit }], value: observed.get(row, column) / unit },
    ],
    restoreGain: (K) => ({
      re: K.map((gain, i, j) => (turns.channels[i] === turns.states[j] ? gain : 0)),
      im: K.map((gain, i, j) => (turns.channels[i] - turns.states[j]) * gain + 0),
    }),
  };
}

function embedded(model: Model): RealForm {
  const plant = plantBy((name) => complex.embed(model[name]));
  return {
    // A trace counts each complex entry twice.
    plant: { ...plant, Q: plant.Q.times(0.5), R: plant.R.times(0.5) },
    width: 2,
    C: complex.embed(model.C),
    equationsFor(j, k, unit) {
      const term = (down: number, right: number, sign: number): Equation['terms'][number] => ({
        row: 2 * j + down,
        column: 2 * k + right,
        factor: sign / (2 * unit),
      });
      const real = {
        terms: [term(0, 0, 1), term(1, 1, 1)],
        value: model.observed.re.get(j, k) / unit,
      };
      const imaginary = {
        terms: [term(1, 0, 1), term(0, 1, -1)],
        value: model.observed.im.get(j, k) / unit,
      };
      return j === k ? [real] : [real, imaginary];
    },
    restoreGain: complex.unembed,
  };
}

export function realFormOf(model: Model): RealForm {
  const turns = findTurns(model);
  return turns ? turned(model, turns) : embedded(model);
}
