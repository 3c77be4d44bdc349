import { describe, expect, test } from 'vitest';
import { after, expectError, run, valuesOf } from './run.ts';

// No input moves the pole at −1, so a radius below 1 is infeasible.
const DISK = `disk = @(r) diskVariance(A=[-1 0; 1 0], B=[0; 1], W=eye(2), center=-2, radius=r);`;
const job = after(`${DISK} radii = [1.9 0.3 1.5]; s = sweep(disk, radii);`);

const pictureOf = (source, given = job) => run(source, given).outputs.at(-1).pictures[0];

describe('a sweep of designs', () => {
  test('gives each result as the single calls do, with gaps where they are infeasible', () => {
    const source = `status = s.status; solved = s.solved; cost = s.cost; K = s.K;
      a = disk(1.9); b = disk(1.5); third = s.results{3}; why = s.messages{2};`;
    const { status, solved, cost, K, a, b, third, why } = valuesOf(source, job);
    expect(status).toEqual(['solved', 'infeasible', 'solved']);
    expect(solved).toEqual([true, false, true]);
    expect(cost).toEqual([a.cost, 'NaN', b.cost]);
    expect(K).toEqual([a.K[0], ['NaN', 'NaN'], b.K[0]]);
    expect(third).toEqual(b);
    expect(why).not.toBe('');
  });

  test('knows an infeasible design by its missing result', () => {
    const { status } = valuesOf('status = sweep(@(r) disk(r).cost, radii).status;', job);
    expect(status).toEqual(['solved', 'infeasible', 'solved']);
  });

  test('does not hide an unsolved design behind a number', () => {
    const { warnings } = run('t = sweep(@(r) numel(disk(r).status), radii);', job);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^At value 2: The design is infeasible/),
    ]);
    const { assigned } = run(
      't = sweep(@(r) [1 2](numel(disk(r).status) - 5), radii).status;',
      job,
    );
    expect(valuesOf('t = t;', { inputs: assigned }).t).toEqual(['solved', 'failed', 'solved']);
  });

  test('is drawn in the order of its values, with a cross below for what is infeasible', () => {
    const { marks, x, y, caption } = pictureOf('plot(s, y=["cost" "effort"], log="y")');
    expect([x.label, y.log, caption]).toEqual(['r', true, '2 solved, 1 infeasible.']);
    const lines = marks.filter(({ kind }) => kind === 'line');
    expect(lines.map(({ label }) => label)).toEqual(['cost', 'effort']);
    expect(lines[0].x).toEqual([0.3, 1.5, 1.9]);
    const cross = marks.find(({ label }) => label === 'Infeasible');
    expect(cross.x).toEqual([0.3]);
    expect(cross.y[0]).toBeGreaterThan(0);
    expect(cross.y[0]).toBeLessThan(Math.min(...lines[1].y.slice(1)));
  });

  test('is drawn against another result, or over another sweep', () => {
    expect(pictureOf('plot(s, x="effort", y="cost")').x.label).toBe('effort');
    const labels = pictureOf('t = s; plot(s, t)').marks.map(({ label }) => label);
    expect(new Set(labels)).toEqual(new Set(['s', 't', 'Infeasible']));
  });

  test('has gaps for results, and can be drawn, when nothing is solved', () => {
    const none = after('t = sweep(disk, [0.2 0.3]);', job);
    expect(valuesOf('cost = t.cost;', none).cost).toEqual(['NaN', 'NaN']);
    expect(pictureOf('plot(t, y="cost")', none).marks.at(-1).x).toEqual([0.2, 0.3]);
  });
});

describe('a sweep of numbers', () => {
  test.each([
    ['@(x) x^2', "(1:3)'", 'results', [1, 4, 9]],
    [
      '@(x) [x; -x]',
      '[1 2]',
      'results',
      [
        [1, -1],
        [2, -2],
      ],
    ],
    ['@(x) struct(twice=2*x)', '[1 2]', 'twice', [2, 4]],
    ['@numel', '{"ab", eye(3)}', 'results', [2, 9]],
    ['@(x) sum(sweep(@(y) x*y, 1:3).results)', '[1 2]', 'results', [6, 12]],
  ])('%s over %s', (callee, values, field, expected) => {
    expect(valuesOf(`y = sweep(${callee}, ${values}).${field};`).y).toEqual(expected);
  });

  test("calls the cell's functions, and prints in order", () => {
    const { outputs } = run(
      's = sweep(@f, 1:3);\nfunction y = f(x)\nfprintf("%d,", x); y = x;\nend',
    );
    expect(outputs[0].text).toBe('1,2,3,');
  });

  test('gives each call random numbers of its own, which follow the seed of the cell', () => {
    const draw = (seed) => valuesOf('y = sweep(@(x) rand, 1:3).results;', { seed }).y;
    expect(new Set([...draw(1), ...draw(2)]).size).toBe(6);
    expect(draw(1)).toEqual(draw(1));
  });

  test('goes on past an error, and warns of it', () => {
    const { warnings, outputs } = run('v = [5 6]; s = sweep(@(k) v(k), [1 3 2]); s.results');
    expect(warnings[0].message).toMatch(/^1 of the 3 values failed. At value 2: /);
    expect([...outputs[0].value.re]).toEqual([5, NaN, 6]);
  });
});

test('bad input is refused at its place', () => {
  expectError('sweep(3, 1:2)', '3', /must be a function/);
  expectError('sweep(@sin, eye(2))', 'eye(2)', /vector of real numbers/);
  expectError('sweep(@sin, [])', '[]', /a value at least/);
  expectError('sweep(@sin, 1:1e5)', '1:1e5', /limit is 10,000/);
  expectError('sweep(@(x) nope(x), 1:2)', '@(x) nope(x)', /nope is not defined/);
  expectError('plot(s, y="costs")', 'y="costs"', /Did you mean cost/, job);
  expectError('plot(s, y="Sigma")', 'y="Sigma"', /not a number at each point/, job);
  expectError('plot(s, log="z")', 'log="z"', /xy/, job);
});
