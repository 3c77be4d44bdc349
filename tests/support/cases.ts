// Reference cases: a problem with its right answer. See docs/adding-a-method.md for the format.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

const FOLDER = join(import.meta.dirname, '../cases');

export const caseFolders = () => readdirSync(FOLDER);

export function readCase(folder, name) {
  return JSON.parse(readFileSync(join(FOLDER, folder, `${name}.json`), 'utf8'));
}

export function casesIn(folder) {
  return readdirSync(join(FOLDER, folder))
    .filter((file) => file.endsWith('.json'))
    .map((file) => file.replace(/\.json$/, ''))
    .map((name) => ({ name, folder: join(FOLDER, folder), ...readCase(folder, name) }));
}

const isComplex = (value) => value?.re !== undefined && value?.im !== undefined;
const entries = (value) => [value].flat(Infinity);

/** Sizes of one are dropped, so a column agrees with a flat vector. */
function shapeOf(value) {
  if (!Array.isArray(value)) return [];
  return [value.length, ...shapeOf(value[0])].filter((size) => size !== 1);
}

function parts(value) {
  if (isComplex(value)) return { shape: shapeOf(value.re), all: entries([value.re, value.im]) };
  return { shape: shapeOf(value), all: entries([value, entries(value).map(() => 0)]) };
}

function expectNear(found, { field, near, rtol = 0, atol = 0 }) {
  const actual = parts(found);
  const wanted = parts(near);
  expect(actual.shape, `the shape of ${field}`).toEqual(wanted.shape);
  const size = wanted.all.filter(Number.isFinite).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  wanted.all.forEach((value, index) => {
    const entry = actual.all[index];
    if (entry === value) return;
    const error = typeof entry === 'number' ? Math.abs(entry - value) : NaN;
    const message = `${field}, entry ${index}: ${entry} for ${value}`;
    expect(error, message).toBeLessThanOrEqual(atol + rtol * size);
  });
}

function expectWithin(found, field, bound, matcher) {
  const limits = entries(bound);
  expect(entries(found).length, `the length of ${field}`).toBeGreaterThanOrEqual(limits.length);
  entries(found).forEach((value, index) => {
    const limit = limits[limits.length === 1 ? 0 : index];
    if (limit !== null) expect(value, `${field}, entry ${index}`)[matcher](limit);
  });
}

function member(value, key) {
  const byName = Array.isArray(value) && !(key in value);
  return byName ? value.find((entry) => entry?.name === key) : value?.[key];
}

/** Asserts a case's expectations on a result in its JSON form. */
export function expectCase(result, expectations) {
  for (const rule of expectations) {
    const { field } = rule;
    const found = field.split('.').reduce(member, result);
    expect(found, `${field} (${result.message})`).toBeDefined();
    if ('equals' in rule) expect(found, `${field} (${result.message})`).toEqual(rule.equals);
    if ('near' in rule) expectNear(found, rule);
    if ('atMost' in rule) expectWithin(found, field, rule.atMost, 'toBeLessThanOrEqual');
    if ('atLeast' in rule) expectWithin(found, field, rule.atLeast, 'toBeGreaterThanOrEqual');
    for (const word of entries(rule.mentions ?? [])) {
      expect(String(found).toLowerCase()).toContain(word.toLowerCase());
    }
  }
  if (result.status === 'solved') {
    expect(result.checks.length).toBeGreaterThan(0);
    expect(result.checks.filter((check) => !check.passed)).toEqual([]);
  }
}
