import { strToU8, zipSync, zlibSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { A, fixture, notesOf, valuesOf } from './support.ts';

// prettier-ignore
const VERSION_4 = {
  A,
  Z: { re: [[1, 3], [-0, 0.1]], im: [[2, 0], [-4, 0]] },
  S: [[0, 5, 0, 0], [0, 0, 0, 0], [0, 0, -7, 0]],
  label: 'plant',
};

// prettier-ignore
const ALL = {
  ...VERSION_4,
  mask: [[true, false], [false, true]],
  pages: [[[1, 3, 5], [2, 4, 6]], [[7, 9, 11], [8, 10, 12]]],
  small: [-1, 2],
  identity: [[1, 0], [0, 1]],
  steps: [0, 0.5, 1, 1.5, 2],
  list: [[1, 'two'], [[3, 4], []]],
  plant: { A, inner: { dt: 0.1 } },
  runs: [{ gain: 1 }, { gain: [2, 3] }],
};

const HEADER = fixture('octave-v6.mat').subarray(0, 128);
const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
const join = (...parts) => new Uint8Array(Buffer.concat(parts));
const element = (type, body) => join(words(type, body.length), body);
/** An array named x. */
const array = (kind, dims, ...rest) =>
  element(
    14,
    join(element(6, words(kind, 0)), element(5, words(...dims)), words(0x10001, 120), ...rest),
  );

describe('a MAT-file', () => {
  test('of version 4', () => expect(valuesOf(fixture('octave-v4.mat'))).toEqual(VERSION_4));

  test.each(['octave-v6.mat', 'octave-v7.mat', 'octave-text.mat'])('%s', (name) => {
    expect(valuesOf(fixture(name))).toEqual(ALL);
  });

  test('that is big-endian, with doubles stored as bytes', () => {
    const body = words(14, 48, 6, 8, 6, 0, 5, 8, 1, 2, 0x10001, 0x78000000, 0x20002, 0x07090000);
    const file = join(HEADER.subarray(0, 124), strToU8('\x01\0MI'), Buffer.from(body).swap32());
    expect(valuesOf(file)).toEqual({ x: [7, 9] });
  });

  test('from SciPy, with an object that is skipped by name', () => {
    expect(valuesOf(fixture('scipy.mat'))).toEqual({ Z: VERSION_4.Z, label: 'größe θ' });
    expect(notesOf(fixture('scipy.mat'))).toMatch(/Skipped "sys".*"ss".*ssdata/);
  });

  test('of version 7.3 is refused, with how to save it', () => {
    const file = join(HEADER.subarray(0, 124), strToU8('\0\x02IM'), new Uint8Array(400));
    expect(() => valuesOf(file)).toThrow(/7\.3.*'-v7'/);
  });

  test.each(['octave-v4.mat', 'octave-v6.mat', 'octave-v7.mat'])(
    '%s cut short is refused',
    (name) => {
      expect(() => valuesOf(fixture(name).slice(0, 150))).toThrow('MAT-file is damaged');
    },
  );
});

// prettier-ignore
test('NumPy arrays of each type and order', () => {
  const stack = [[[0, 1, 2], [3, 4, 5]], [[6, 7, 8], [9, 10, 11]]];
  expect(valuesOf(fixture('big-endian.npy'))).toEqual({ data: A });
  expect(valuesOf(fixture('arrays.npz'))).toEqual({
    A, fortran: A, Z: VERSION_4.Z, stack, fortranStack: stack,
    half: [0.5, -3, 2 ** -24], mask: [true, false], scalar: 2.5,
  });
  expect(notesOf(fixture('arrays.npz'))).toContain('Skipped "words"');
});

describe('the limits refuse', () => {
  test('a file that is too large', () => {
    expect(() => valuesOf(new Uint8Array(100_000_001))).toThrow('limit of 100 MB');
  });

  test('a small file that expands without end', () => {
    const padded = join(array(6, [0, 0], words(9, 0)), new Uint8Array(4_000_000));
    const many = Array(70).fill(element(15, zlibSync(padded)));
    expect(() => valuesOf(join(HEADER, ...many))).toThrow('limit of 250 MB');
  });

  test('arrays that claim to be huge, alone or together', () => {
    const sparse = (n) => array(5, [n, 1], words(5, 0, 5, 8, 0, 0, 9, 0));
    expect(() => valuesOf(join(HEADER, sparse(2e9)))).toThrow('limit of 25000000 entries');
    expect(() => valuesOf(join(HEADER, sparse(2e7), sparse(2e7)))).toThrow('25000000 entries');
    expect(() => valuesOf(join(HEADER, array(1, [9999, 9999])))).toThrow('limit of 1000000 values');
    expect(() => valuesOf('[](99999999999x0)')).toThrow('limit');
  });

  test('deep nesting', () => {
    let nested = array(1, [0, 0]);
    for (let depth = 0; depth < 300; depth++) nested = array(1, [1, 1], nested);
    const json = `{"a": ${'['.repeat(5000)}${']'.repeat(5000)}}`;
    for (const content of [join(HEADER, nested), '['.repeat(100_000), json]) {
      expect(() => valuesOf(content)).toThrow('limit of 200 levels');
    }
  });

  test('too many cells', () => {
    expect(() => valuesOf('1,'.repeat(10_000_002))).toThrow('limit of 5000000 cells');
  });
});

test.each([
  [new Uint8Array([0xd0, 0xcf, 0x11, 0xe0]), '.xls'],
  [zipSync({ 'content.xml': strToU8('') }), '.ods'],
  [strToU8('<!doctype html><p>1 2'), 'HTML'],
  [new Uint8Array(), 'empty'],
])('another format is refused by name %#', (content, name) => {
  expect(() => valuesOf(content)).toThrow(name);
});
