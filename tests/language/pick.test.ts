import { describe, expect, test } from 'vitest';
import { pick, sparseLqr } from '../../core/index.ts';
import { controllerOf } from '../../core/language/methods/controller.ts';
import { inputData, methodOf, outcomeOf } from '../../core/language/methods/design.ts';
import { pickDesign } from '../../core/language/methods/pick.ts';
import { designMethods, toJson } from '../../core/methods/index.ts';
import { run } from './run.ts';

function designOf(text) {
  const { assigned, problems } = run(`d = ${text};`);
  expect(problems).toEqual([]);
  return assigned.get('d');
}

const withPath = designMethods.map(({ info }) => info).filter(({ hasPath }) => hasPath);

test('every method that returns a path can be picked from', () => {
  const returning = designMethods.filter(({ info }) => 'path' in info.results);
  expect(withPath).toEqual(returning.map(({ info }) => info));
});

describe.each(withPath)('a point of $name', ({ name, example, hasController }) => {
  const fields = Object.entries({ ...example, gamma: '[0.01 0.3 0.7]' });
  const whole = designOf(`${name}(${fields.map((field) => field.join('=')).join(', ')})`);
  const picked = pickDesign(whole, 2);
  const [method, input] = [methodOf(picked), inputData(picked.input)];

  test('is that entry of the path, and the marker stands on it', () => {
    expect(outcomeOf(picked)).toMatchObject({ ...outcomeOf(whole).path[1], point: 2 });
    const handles = method.pictures(input, outcomeOf(picked)).flatMap((each) => each.handles ?? []);
    expect(handles.find(({ kind }) => kind === 'marker').chosen).toBe(1);
  });

  test('is where solving it again ends', () => {
    expect(toJson(method.run(input).path.at(-1))).toEqual(toJson(outcomeOf(whole).path[1]));
  });

  if (!hasController) return;
  test('is the gain that is exported', () => {
    expect(controllerOf(picked, 'd').controller.K).toEqual(outcomeOf(whole).path[1].K);
  });
});

const SCALAR = 'sparseLqr(A=-1, B=1, gamma=[0.1 0.2])';

test.each([
  [`pick(${SCALAR}, 3)`, 'k must be a whole number from 1 to 2'],
  [`pick(${SCALAR}, 0)`, 'but it is 0'],
  [`pick(${SCALAR}, 1.5)`, 'but it is 1.5'],
  ['pick(diskVariance(A=-1, B=1, center=-2, radius=1), 1)', 'diskVariance gives no path'],
  ['pick(sparseLqr(A=1, B=0), 1)', 'no path to pick from'],
  ['pick(3, 1)', 'the result of a design method'],
])('%s is an error', (text, words) => {
  expect(run(text).error.message).toContain(words);
});

test("the last gamma's flow does not pass to another point", () => {
  const whole = designOf('solveComposite(A=eye(2), b=[1; 2], gamma=[0.1 1], times=[0 1])');
  const first = pickDesign(whole, 1);
  expect(outcomeOf(first).trajectory).toBeUndefined();
  expect(outcomeOf(pickDesign(first, 2)).trajectory).toEqual(outcomeOf(whole).trajectory);
});

test('the library picks from a result, and does not throw', () => {
  const result = sparseLqr({ A: -1, B: 1, gamma: [0.1, 5] });
  expect([result.count, pick(result, 1).count]).toEqual([0, 1]);
  expect(pick(result, 3)).toMatchObject({ status: 'invalid', field: 'k' });
});
