// Seeded damage to a sample of every format. A reader may read or refuse, but never fail otherwise.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../core/formats/decode.ts';
import { FormatError } from '../../core/formats/errors.ts';
import { readData } from '../../core/formats/read.ts';
import { readSdpa } from '../../core/formats/sdpa/read.ts';
import { A, fixture, fixturePath, valuesOf, workbook } from './support.ts';

const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 200),
};
const CASES = join(import.meta.dirname, '../cases/import');
const SHEETS = { A: [['x', 'y', 'z'], ...A] };

const PIECES = [
  ...'[]{}(),;"&\\\n\t -+.e0=#%<>'.split(''),
  ...['\0', '\xff\xff\xff\x7f', '\xff\xff\xff\xff', '999999999', '1e999', 'NaN', '...', '\n\n', ''],
].map((piece) => Array.from(piece, (character) => character.charCodeAt(0)));

const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(1_000_000)),
    piece: fc.oneof(fc.constantFrom(...PIECES), fc.array(fc.nat(255), { maxLength: 2 })),
    removed: fc.constantFrom(undefined, undefined, undefined, 0, 1, 9, Infinity),
  }),
  { minLength: 1, maxLength: 3 },
);

function damaged(sample, changes) {
  const bytes = Array.from(sample);
  for (const { at, piece, removed = piece.length } of changes) {
    bytes.splice(at % (bytes.length + 1), removed, ...piece);
  }
  return Uint8Array.from(bytes);
}

function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

function fuzz(sample, read) {
  fc.assert(
    fc.property(edits, (changes) => void unlessRefused(() => read(damaged(sample, changes)))),
    RUNS,
  );
}

function expectWhole(value) {
  const count = value.dims.reduce((a, b) => a * b);
  const parts = value.kind === 'struct' ? [...value.fields.values()] : [value.items ?? value.re];
  for (const part of [...parts, ...(value.im ? [value.im] : [])]) expect(part.length).toBe(count);
  if (value.kind !== 'array') parts.flat().forEach(expectWhole);
}

const readWhole = (bytes) => readData(bytes).found.forEach(({ value }) => expectWhole(value));

const SAMPLES = [
  ...readdirSync(CASES)
    .filter((name) => !name.endsWith('.json'))
    .map((name) => [name, readFileSync(join(CASES, name))]),
  ...readdirSync(fixturePath(''))
    .filter((name) => !/^(make|README)/.test(name))
    .map((name) => [name, fixture(name)]),
  ['JSON', Buffer.from('{"A": [[1, 2], [3, null]], "s": {"re": [1], "im": [2]}, "c": ["a", {}]}')],
  ['Julia', Buffer.from('2×2 Matrix{Float64}:\n 1.0 2.0\n 3.0 4.0\n')],
  ['blocks', Buffer.from('A\n,0,1\n0,1.5,2\n1,3,4\n\nB\n"1,5",2\nTotal,3\n')],
];

test.each(SAMPLES)('damage to %s', (_, sample) => fuzz(sample, readWhole));

test.each(['xl/worksheets/0.xml', 'xl/workbook.xml', 'xl/styles.xml'])('damage to %s', (path) => {
  const property = fc.property(edits, (changes) => {
    const edit = (xml) => Buffer.from(damaged(Buffer.from(xml), changes)).toString();
    unlessRefused(() =>
      readWhole(workbook(SHEETS, (files) => ({ ...files, [path]: edit(files[path]) }))),
    );
  });
  fc.assert(property, RUNS);
});

test('damage to an SDPA file', () => {
  const sample = Buffer.from(
    '"a comment\n2\n2\n{2, -2}\n1 2\n0 1 1 1 3\n1 1 1 2 1\n2 2 2 2 -1.5\n',
  );
  expect(readSdpa(sample.toString()).q).toHaveLength(2);
  fuzz(sample, (bytes) => {
    const { A, b, q } = readSdpa(decodeText(bytes).text);
    expect([A.rows, A.columns]).toEqual([b.length, q.length]);
    expect(b.every(Number.isFinite) && q.every(Number.isFinite)).toBe(true);
  });
});

test.each([
  ['octave-v7.mat', fixture('octave-v7.mat')],
  ['arrays.npz', fixture('arrays.npz')],
  ['a workbook', workbook(SHEETS)],
])('damage to %s, which has checksums, never changes a value', (_, sample) => {
  const right = valuesOf(sample);
  fuzz(sample, (bytes) => {
    // Without its first bytes, a file is of another format.
    if (bytes.length > 128) expect(right).toMatchObject(valuesOf(bytes));
  });
});

test('any matrix survives any layout of its table', () => {
  const matrices = fc.integer({ min: 2, max: 5 }).chain((width) =>
    fc.array(
      fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), {
        minLength: width,
        maxLength: width,
      }),
      { minLength: 2, maxLength: 5 },
    ),
  );
  const layouts = fc.record({
    marks: fc.constantFrom(',.', ';.', ';,', '\t.', '\t,', ' .', '|.'),
    title: fc.boolean(),
    header: fc.boolean(),
    labels: fc.boolean(),
    end: fc.constantFrom('\n', '\r\n', '\n\n'),
  });
  const property = fc.property(
    matrices,
    layouts,
    (matrix, { marks, title, header, labels, end }) => {
      let rows = matrix.map((row) => row.map((x) => x.toExponential(16).replace('.', marks[1])));
      if (header) rows.unshift(rows[0].map((_, j) => `x${j}`));
      if (labels) rows = rows.map((row, i) => [`r${i}`, ...row]);
      const lines = [...(title ? ['The plant'] : []), ...rows.map((row) => row.join(marks[0]))];
      expect(valuesOf(lines.join(end))).toEqual({
        data: matrix.map((row) => row.map((x) => x + 0)),
      });
    },
  );
  fc.assert(property, RUNS);
});
