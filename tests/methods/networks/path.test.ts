import { expect, test } from 'vitest';
import { column } from '../../../core/linalg/index.ts';
import { atPoint, defineCheck, judge } from '../../../core/methods/index.ts';
import { followPath } from '../../../core/methods/networks/path/index.ts';

const small = defineCheck('small', { relation: 'below', formula: '5', at: () => 5 }, '');
const large = defineCheck('large', { relation: 'at least', formula: '0.5', at: () => 0.5 }, '');

/** A path on min (x - 2)²/2 + price · |x|, which records what it is asked. */
function follow(settings, { warmStart, converges = () => true, caveat = () => undefined } = {}) {
  const log = { calls: [], partials: [], fractions: [], memo: undefined };
  const problem = {
    start: 2,
    save: (x) => [column([x])],
    resume: ([saved]) => saved.data[0],
    solve(from, [price], watch) {
      log.calls.push({ from, price });
      watch(price);
      const design = Math.max(0, 2 - price);
      return { design, norms: Float64Array.of(design), converged: converges(price) };
    },
    report: ({ design: x }) => ({
      x,
      checks: [small.judge(x), large.judge(x)],
      message: caveat(x),
    }),
  };
  const context = {
    warmStart,
    partial: (result) => log.partials.push(result),
    progress: ({ fraction }) => log.fractions.push(fraction),
    remember: (memo) => (log.memo = memo),
  };
  const given = { ...settings, gamma: column(settings.gamma), weights: column([1]) };
  return { ...log, result: followPath(given, problem, { shared: 7 }, context), memo: log.memo };
}

test('each gamma starts from the last answer, and the reweighting carries over', () => {
  const { calls, result } = follow({ gamma: [1, 0.5], reweight: 1, epsilon: 1 });
  expect(calls.map(({ price }) => price)).toEqual([1, 1 / 2, 0.5 / 2, 0.5 / 2.75]);
  expect(calls.map(({ from }) => from)).toEqual([2, 1, 1.5, 1.75]);
  expect(result).toMatchObject({ gamma: 0.5, shared: 7, history: [0.25, 0.5 / 2.75] });
});

test('entries are streamed as they finish, and progress only grows', () => {
  const { partials, fractions } = follow({ gamma: [0, 0.5, 1], reweight: 2, epsilon: 1 });
  expect(partials.map(({ path, shared }) => [path.length, shared])).toEqual([
    [1, 7],
    [2, 7],
  ]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test('each check is reported at its worst, whichever way it points', () => {
  expect(follow({ gamma: [1, 0, 1.75, 1] }).result.checks).toMatchObject([
    { value: 2, passed: true },
    { value: 0.25, passed: false },
  ]);
});

test('a solve that does not converge names its gamma, and the path goes on', () => {
  const { result } = follow({ gamma: [0.25, 1] }, { converges: (price) => price === 1 });
  expect(result.stalled).toContain('gamma = 0.25');
  expect(result.path).toHaveLength(2);
});

test('during a drag, a solve starts from the remembered answer nearest below', () => {
  const { memo } = follow({ gamma: [0.25, 0.5, 1] });
  expect(follow({ gamma: [0.75] }, { warmStart: memo }).calls[0].from).toBe(1.5);
  expect(follow({ gamma: [0.1] }, { warmStart: memo }).calls[0].from).toBe(2);
});

test('a caveat is given once, with the gammas that it holds for', () => {
  const caveat = (x) => (x < 1.6 ? 'it is small' : undefined);
  const { result } = follow({ gamma: [0.25, 0.5, 1] }, { caveat });
  expect(result.message).toBe('At gamma = 0.5, 1 it is small.');
  expect(result.path[0]).not.toHaveProperty('message');
  expect(result.path[2].message).toBe('At gamma = 1 it is small.');
});

test('a picked point has its own checks and status, whatever became of the others', () => {
  const converges = (price) => price !== 0.5;
  const outcome = judge(follow({ gamma: [0.25, 0.5, 1.75] }, { converges }).result);
  expect(outcome).toMatchObject({ status: 'stalled', point: 3 });
  const [sound, stalled, failed] = [1, 2, 3].map((k) => atPoint(outcome, k));
  expect(sound).toMatchObject({ status: 'solved', x: 1.75, shared: 7, point: 1 });
  expect(sound.checks.map(({ value }) => value)).toEqual([1.75, 1.75]);
  expect(sound).not.toHaveProperty('message');
  expect(stalled.message).toBe('At gamma = 0.5 the iteration did not converge.');
  expect(failed.message).toBe('The result fails its checks: large (0.25, limit 0.5).');
  expect(atPoint(failed, 1)).toEqual(sound);
});
