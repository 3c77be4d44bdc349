import { expect, test } from 'vitest';
import { className } from '../../core/language/index.ts';
import answers from './octave/answers.json';
import { scripts } from './octave/scripts.js';
import { run } from './run.ts';

const numbersIn = (text = '') =>
  (text.match(/\S+/g) ?? []).map((x) => +x.replace('Inf', 'Infinity'));

function expectNumbers(found = [], wanted) {
  expect(found.length).toBe(wanted.length);
  wanted.forEach((number, k) => {
    if (!Number.isFinite(number)) expect(found[k]).toBe(number);
    else
      expect(Math.abs(found[k] - number)).toBeLessThanOrEqual(
        1e-13 * Math.max(1, Math.abs(number)),
      );
  });
}

function expectSame(value, answer) {
  expect([className(value), value.dims]).toEqual([answer.class, answer.size]);
  if (value.kind === 'array') {
    expectNumbers(value.re, numbersIn(answer.re));
    expectNumbers(value.im, numbersIn(answer.im));
    return;
  }
  let { items } = value;
  if (value.kind === 'struct') {
    expect([...value.fields.keys()]).toEqual(answer.fields);
    const fields = [...value.fields.values()];
    items = fields[0].flatMap((_, k) => fields.map((field) => field[k]));
  }
  expect(items.length).toBe(answer.items.length);
  items.forEach((item, k) => expectSame(item, answer.items[k]));
}

test.each(scripts)('%s', (script) => {
  const { assigned, error } = run(script);
  if (answers[script] === 'error') {
    expect(error?.message).toMatch(/^(?!Internal)/);
  } else {
    expect(error).toBeUndefined();
    expectSame(assigned.get('r'), answers[script]);
  }
});
