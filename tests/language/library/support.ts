import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { className, evaluateCell, valueToJson } from '../../../core/language/index.ts';
import { scriptFiles } from './fixtures.js';

/** Runs a script that must not fail. */
export function run(source, seed = 1) {
  const result = evaluateCell({ source, seed });
  const errors = result.problems.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ message, from, to }) => `${source.slice(from, to)}: ${message}`)).toEqual(
    [],
  );
  return result;
}

export function valueOf(expression, setup = '') {
  return valueToJson(run(`${setup}\nresult = ${expression};`).assigned.get('result'));
}

/** The errors and warnings of a script. */
export function messagesOf(source) {
  return evaluateCell({ source })
    .problems.map(({ message }) => message)
    .join('\n');
}

/** Each entry must be right to the tolerance of its own size, plus a little of a scale of at most 1. */
function expectEntries(found, stored, tolerance, scale, name) {
  const expected = stored.map(Number);
  const isNear = (entry, k) =>
    Number.isFinite(expected[k]) &&
    Math.abs(entry - expected[k]) <= tolerance * (Math.abs(expected[k]) + scale / 100);
  expect
    .soft(
      Array.from(found, (entry, k) => (isNear(entry, k) ? expected[k] : entry)),
      name,
    )
    .toEqual(expected);
}

function expectValue(value, [type, dims, entries, imaginary], tolerance, name) {
  expect.soft(value && [className(value), value.dims], name).toEqual([type, dims]);
  if (!value || className(value) !== type) return;
  const expectItems = (items, stored, where) =>
    stored.forEach((item, k) => expectValue(items[k], item, tolerance, `${where}{${k + 1}}`));
  if (type === 'cell') expectItems(value.items, entries, name);
  else if (type === 'char') expect.soft(String.fromCharCode(...value.re), name).toBe(entries);
  else if (type === 'struct') {
    expect([...value.fields.keys()], name).toEqual(Object.keys(entries));
    for (const [field, items] of value.fields)
      expectItems(items, entries[field], `${name}.${field}`);
  } else {
    const sizes = [...entries, ...(imaginary ?? [])].map(Math.abs).filter(Number.isFinite);
    const scale = Math.min(Math.max(0, ...sizes), 1) || 1;
    const zeros = entries.map(() => 0);
    expectEntries(value.re, entries, tolerance, scale, name);
    expectEntries(value.im ?? zeros, imaginary ?? zeros, tolerance, scale, `imag(${name})`);
  }
}

/**
 * One test for each script in the folder, which compares every variable with Octave's. A script
 * whose method is only approximate says how close it is with a comment such as `% tolerance 1e-6`.
 */
export function testAgainstOctave(folder: URL) {
  for (const { name, scripts, answersPath } of scriptFiles(fileURLToPath(folder))) {
    const answers = JSON.parse(readFileSync(answersPath, 'utf8'));
    describe(`${name} agrees with Octave`, () => {
      scripts.forEach((script, k) => {
        test(`${k + 1}: ${script.split('\n')[0].slice(0, 60)}`, () => {
          const tolerance = Number(/% tolerance (\S+)/.exec(script)?.[1] ?? 1e-11);
          const { assigned } = run(script);
          expect(Object.keys(answers[k])).not.toEqual([]);
          for (const [variable, answer] of Object.entries(answers[k])) {
            expectValue(assigned.get(variable), answer, tolerance, variable);
          }
        });
      });
    });
  }
}
