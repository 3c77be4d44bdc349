import { describe, expect, test, vi } from 'vitest';
import { dataToValue, valueToData } from '../../core/language/methods/data.ts';
import { valueToJson } from '../../core/language/index.ts';
import { Matrix, fromRows } from '../../core/linalg/index.ts';
import { designMethods, findMethod, toJson } from '../../core/methods/index.ts';
import { after, expectError, run, valuesOf } from './run.ts';

const PLANT = 'A=[1 1; 0 1], B=[0; 1], G=0.01*eye(2), N=4, mu0=[1 0], Sigma0=0.1*eye(2), muN=[0 0]';
const steer = (more = 'SigmaN=0.05*eye(2)') => `steerCovariance(${PLANT}, ${more})`;
const INPUT = {
  A: [
    [1, 1],
    [0, 1],
  ],
  B: [[0], [1]],
  G: [
    [0.01, 0],
    [0, 0.01],
  ],
  N: 4,
  mu0: [1, 0],
  Sigma0: 0.1,
  muN: [0, 0],
  SigmaN: 0.05,
};

test.each(designMethods.map(({ info }) => info))(
  'the example of $name is solved and drawn',
  (info) => {
    const args = Object.entries(info.example).map(([name, text]) => `${name}=${text}`);
    const { assigned, outputs, problems } = run(`d = ${info.name}(${args.join(', ')})`);
    expect(problems).toEqual([]);
    expect(outputs[0].value).toMatchObject({ kind: 'design', method: info.name });
    const drawn = run('plot(d)', { inputs: structuredClone(assigned) });
    expect(drawn.error).toBeUndefined();
  },
);

describe('a design', () => {
  const outcome = findMethod('steerCovariance').run(INPUT);

  test('is what the method returns, however its input is given', () => {
    const pairs = PLANT.replace(/(\w+)=/g, "'$1', ");
    const values = valuesOf(`a = ${steer()};
      b = steerCovariance(${pairs}, 'SigmaN', 0.05);
      c = steerCovariance(struct(${pairs}), SigmaN=0.05);
      d = steerCovariance(${steer('SigmaN=1')}, SigmaN=0.05);`);
    for (const design of Object.values(values)) expect(design).toEqual(toJson(outcome));
  });

  test('reads like a struct in another worker', () => {
    const source = "r = {d.status, d.cost, d.K{2}, d.checks(1).passed, isfield(d, 'K')};";
    expect(valuesOf(source, after(`d = ${steer()};`)).r).toEqual([
      'solved',
      outcome.cost,
      [...outcome.K[1].data],
      true,
      true,
    ]);
  });

  test('has the pictures of its method, tied to the call that draws them', () => {
    const { outputs } = run('x = 1; plot(d, samples=3)', after(`d = ${steer()};`));
    const pictures = findMethod('steerCovariance').pictures(INPUT, outcome, { samples: 3 });
    expect(outputs).toMatchObject([{ kind: 'figure', call: { from: 7, to: 25 } }]);
    expect(outputs[0].pictures).toEqual(pictures);
  });

  test('takes a title, and shares a picture with another design', () => {
    const job = after(`a = ${steer()}; b = ${steer('SigmaN=0.02*eye(2)')};`);
    const [{ pictures }] = run("plot(a, b, show='plane'); title('Both')", job).outputs;
    expect(pictures).toMatchObject([{ title: 'Both' }]);
    const tonesOf = (name) =>
      new Set(pictures[0].marks.filter(({ label }) => label === name).map(({ tone }) => tone));
    expect([tonesOf('a'), tonesOf('b')]).toEqual([new Set([0]), new Set([1])]);
  });

  test('that is infeasible has a card, a warning and its constraints, but no controller', () => {
    const source = `d = ${steer('SigmaN=1e-9*eye(2)')}`;
    const { outputs, problems } = run(source);
    expect(outputs[0].value.status).toBe('infeasible');
    expect(problems).toMatchObject([
      { severity: 'warning', message: expect.stringMatching(/infeasible/) },
    ]);
    expectError('K = d.K', 'd.K', /is infeasible, so it has no K/, after(source));
    expect(run('plot(d)', after(source)).outputs[0].pictures.length).toBeGreaterThan(0);
  });

  test('that is changed becomes a plain struct', () => {
    expect(run(`d = ${steer()}; d.cost = 0;`).assigned.get('d').kind).toBe('struct');
  });
});

test.each([
  [steer('SigmaN=eye(3)'), 'SigmaN=eye(3)', /SigmaN must be 2×2.*but it is 3×3/],
  [steer('SigmaM=eye(2)'), 'SigmaM=eye(2)', /no field SigmaM\. Did you mean/],
  [steer('SigmaN=ss(1)'), 'SigmaN=ss(1)', /such as sys\.A/],
  ["sparseLqr('A', 1, 'B', [1; 2])", '[1; 2]', /B must be/],
  ['sparseLqr(eye(2), 1)', 'eye(2)', /takes name=value/],
  ['sparseLqr(A=1)', 'sparseLqr(A=1)', /B is required/],
  [`plot(${steer()}, states=[1 9])`, 'states=[1 9]', /states/],
])('bad input is marked at its argument: %#', (source, at, message) => {
  expectError(source, at, message);
});

test('a path reports its progress, and streams its card and pictures', () => {
  let clock = 0;
  const now = vi.spyOn(performance, 'now').mockImplementation(() => (clock += 200));
  const host = { progress: vi.fn(), partial: vi.fn() };
  const { outputs } = run('d = sparseLqr(A=[0 1; -1 0], B=eye(2), gamma=[0.01 0.1 1]);', {}, host);
  now.mockRestore();
  expect(host.progress).toHaveBeenCalled();
  expect(host.partial.mock.calls[0][0]).toMatchObject([
    { name: 'd', value: { kind: 'design', partial: true } },
    { kind: 'figure' },
  ]);
  expect(outputs).toEqual([]);
});

test('each call in a cell gets back its own memo', () => {
  const method = findMethod('sparseLqr');
  const original = method.run;
  const starts = [];
  const spy = vi.spyOn(method, 'run').mockImplementation((input, context) => {
    starts.push(context.warmStart);
    const outcome = original(input);
    context.remember(input.gamma);
    return outcome;
  });
  const source = 'for g = [1 2], d = sparseLqr(A=-1, B=1, gamma=g); end';
  run(source, { memos: structuredClone(run(source).memos) });
  spy.mockRestore();
  expect(starts).toEqual([undefined, undefined, 1, 2]);
});

test('values become the data that methods take', () => {
  const dataOf = (text) => valueToData(run(`x = ${text};`).assigned.get('x'), (_, [x]) => x);
  const one = new Matrix(1, 1, Float64Array.of(1));
  expect(dataOf('1')).toBe(1);
  expect(dataOf("{1, [], 'a'}")).toEqual([one, null, 'a']);
  expect(dataOf('ones(1, 1, 2)')).toEqual([one, one]);
  expect(dataOf("struct('a', {1, 2})")).toEqual([{ a: 1 }, { a: 2 }]);
  expect(dataOf('1 + 1i')).toEqual({ re: one, im: one });
  expect(dataOf('@(x) x')(fromRows([[1, 2]]))).toEqual(fromRows([[1, 2]]));
});

test('results become values', () => {
  const value = dataToValue({
    v: [1, null],
    p: { re: [1], im: [2] },
    list: [{ a: 1 }, { a: null }],
    gone: undefined,
  });
  expect(valueToJson(value)).toEqual({
    v: [1, 'NaN'],
    p: { re: 1, im: 2 },
    list: [{ a: 1 }, { a: 'NaN' }],
  });
  expect(value.fields.get('v')[0].dims).toEqual([2, 1]);
});
