import {
  type ConeBlock,
  type ConicProblem,
  SparseBuilder,
  SparseMatrix,
  packedIndex,
  placeCones,
} from '../../conic/index.ts';
import { LIMITS } from '../../limits.ts';
import { FormatError } from '../errors.ts';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

interface Line {
  number: number;
  words: string[];
}

function fault({ number }: Line, message: string): FormatError {
  return new FormatError(`Line ${number} of the SDPA file: ${message}.`);
}

function toNumber(word: string, line: Line): number {
  const value = NUMBER.test(word) ? Number(word.replace(/d/i, 'e')) : NaN;
  if (Number.isFinite(value)) return value;
  throw fault(line, `"${word.slice(0, 30)}" is not a finite number`);
}

function toIndex(word: string, line: Line, what: string, least: number, most: number): number {
  const value = toNumber(word, line);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw fault(line, `${what} must be a whole number from ${least} to ${most}, but it is ${word}`);
}

function* dataLines(text: string): Generator<Line, undefined> {
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const words = line.replace(/["*].*/, '').match(/[^\s,(){}=]+/g);
    if (words) yield { number: index + 1, words };
  }
}

/** `count` numbers, which may run over several lines. Words after the last are a comment. */
function readHeader<Value>(
  lines: Generator<Line, undefined>,
  count: number,
  what: string,
  read: (word: string, line: Line) => Value,
): Value[] {
  const values: Value[] = [];
  while (values.length < count) {
    const line = lines.next().value;
    if (!line) throw new FormatError(`The SDPA file ends before ${what}.`);
    const wanted = count - values.length;
    if (NUMBER.test(line.words[wanted] ?? '')) {
      throw fault(
        line,
        `${what} should be ${count} number${count === 1 ? '' : 's'}, but there are more`,
      );
    }
    for (const word of line.words.slice(0, wanted)) values.push(read(word, line));
  }
  return values;
}

/** The row of the standard form that an entry falls in, and the weight of its value there. */
function placeEntry(line: Line, blocks: readonly ConeBlock[]): [row: number, weight: number] {
  const { kind, size, start } =
    blocks[toIndex(line.words[1], line, 'the block', 1, blocks.length) - 1];
  const i = toIndex(line.words[2], line, 'the row', 1, size) - 1;
  const j = toIndex(line.words[3], line, 'the column', 1, size) - 1;
  if (kind === 'semidefinite') {
    return [start + packedIndex(Math.max(i, j), Math.min(i, j)), i === j ? 1 : Math.SQRT2];
  }
  if (i !== j) throw fault(line, 'a diagonal block has no entries off its diagonal');
  return [start + i, 1];
}

/** Reads the SDPA sparse format: minimise c'x subject to x₁F₁ + … + xₘFₘ − F₀ ⪰ 0. */
export function readSdpa(text: string): ConicProblem {
  const lines = dataLines(text);
  const most = LIMITS.conicSize;
  const readCount = (what: string): number =>
    readHeader(lines, 1, what, (word, line) => toIndex(word, line, what, 1, most))[0];
  const m = readCount('the number of variables');
  const cones = readHeader(
    lines,
    readCount('the number of blocks'),
    'the block sizes',
    (word, line) => {
      const size = toIndex(word, line, 'a block size', -most, most);
      if (size === 0) throw fault(line, 'a block size must not be 0');
      return { kind: size > 1 ? 'semidefinite' : 'nonnegative', size: Math.abs(size) } as const;
    },
  );
  const blocks = placeCones(cones);
  const rows = blocks[blocks.length - 1].end;
  if (rows > most) {
    throw new FormatError(`The SDPA file's blocks have ${rows} entries, and the limit is ${most}.`);
  }
  const q = new Float64Array(readHeader(lines, m, 'the costs', toNumber));

  const matrices = new Map<number, Map<number, number>>();
  for (const line of lines) {
    if (line.words.length < 5 || NUMBER.test(line.words[5] ?? '')) {
      throw fault(line, 'an entry must be five numbers: matrix, block, row, column and value');
    }
    const matrix = toIndex(line.words[0], line, 'the matrix', 0, m);
    const [row, weight] = placeEntry(line, blocks);
    const value = -weight * toNumber(line.words[4], line);
    const entries = matrices.get(matrix) ?? new Map<number, number>();
    if ((entries.get(row) ?? value) !== value) {
      throw fault(line, 'this entry, or its mirror image, was given before with another value');
    }
    matrices.set(matrix, entries.set(row, value));
  }

  const b = new Float64Array(rows);
  matrices.get(0)?.forEach((value, row) => (b[row] = value));
  const byVariable = new SparseBuilder(rows);
  for (let j = 1; j <= m; j++) {
    matrices.get(j)?.forEach((value, row) => byVariable.add(row, value));
    byVariable.endRow();
  }
  return { P: SparseMatrix.zero(m, m), q, constant: 0, A: byVariable.finish().T, b, cones };
}
