// What is shown of a design whose plant has names and units.
import { describe, expect, test } from 'vitest';
import { displayLines } from '../../cli/display-text.ts';
import { valueToJson } from '../../core/language/index.ts';
import { overlay } from '../../core/language/methods/overlay.ts';
import { run } from './run.ts';

const CART = `cart = ss([0 1; -1 -0.2], [0; 1], eye(2), 0, 'StateName', {'x_1 $', 'speed'}, ...
  'StateUnit', {'m', 'mm/s'}, 'InputName', {'push'}, 'InputUnit', {'N'});`;
const PLAN =
  'd = recedingCovariance(cart, W=[0 0; 0 0.1], Sigma0=[1 0; 0 0.5], SigmaN=[0.1 0; 0 0.2], T=3)';

function outputsOf(source) {
  const { outputs, problems } = run(source);
  expect(problems).toEqual([]);
  return outputs;
}

const resultOf = (card, name) => card.results.find((result) => result.name === name)?.value;

test('a card says its time, and labels the matrices in its lists', () => {
  const [{ value: card }] = outputsOf(`${CART}\n${PLAN}`);
  expect(card.timing).toBe('Continuous time');
  expect(displayLines(card)[1]).toBe('Continuous time.');
  const [K] = resultOf(card, 'K').items;
  expect(K).toMatchObject({ rowLabels: ['push (N)'], columnLabels: ['x_1 $ (m)', 'speed (mm/s)'] });
  const [heading, row] = displayLines(K);
  expect(heading).toMatch(/^ +x_1 \$ \(m\) +speed \(mm\/s\)$/);
  expect(row).toMatch(/^push \(N\) +\S+ +\S+$/);
  expect(row).toHaveLength(heading.length);
  expect(resultOf(card, 'costate0').rowLabels).toBeUndefined();
});

test('a table by step is labelled in seconds, and only where the plant has names', () => {
  const limits = 'xMin=[-4 -4], xMax=[4 4], uMin=-1, uMax=1, x0=[1 0], N=2, steps=2';
  const [named, bare] = outputsOf(`${CART} held = c2d(cart, 0.5);
    safeMpc(held, ${limits})
    safeMpc(A=held.A, B=held.B, ${limits})`).map(({ value }) => resultOf(value, 'u'));
  expect(named).toMatchObject({ rowLabels: ['0 s', '0.5 s'], columnLabels: ['push (N)'] });
  expect(Object.keys(bare)).not.toContain('rowLabels');
});

test('a simulation has a panel and a row for each state, in its unit and in seconds', () => {
  const [{ pictures }, { value }] = outputsOf(`${CART}\n${PLAN};\nsimulate(d, runs=200)`);
  const labels = ['x_1 $ (m)', 'speed (mm/s)'];
  const [cloud, ...panels] = pictures;
  expect([cloud.x.label, cloud.y.label, cloud.equal]).toEqual([...labels, false]);
  expect(cloud.film.frames.at(-1).label).toBe('3 s');
  expect(panels.map(({ x, y }) => [x.label, y.label])).toEqual(labels.map((y) => ['Time (s)', y]));
  const promised = panels[0].marks.find(({ label }) => label === 'Promised');
  expect([promised.x.at(-1), promised.y.at(-1)]).toEqual([3, expect.closeTo(Math.sqrt(0.1), 2)]);
  expect(value.tables[0].map((row) => row.slice(0, 2))).toEqual([
    ['Standard deviation at 3 s', 'Promised'],
    [labels[0], '0.316'],
    [labels[1], '0.447'],
  ]);
});

test.each([
  ['H', 'h'],
  ['stateNormals', 'stateBounds'],
])('a design on a model is loosened and swept with walls called %s', (normals, bounds) => {
  const steer = (
    bound,
  ) => `steerCovariance(cart, T=4, N=8, W=1e-4*eye(2), mu0=[-2 0], muN=[0 0], ...
    Sigma0=0.01*eye(2), ${normals}=[0 1], ${bounds}=${bound}, stateRisk=0.05)`;
  const { assigned, error } = run(`${CART}
    why = whyInfeasible(${steer(0.1)});
    eased = why.remedies(1); status = eased.design.status; field = eased.fields{1}; advice = eased.advice;
    s = sweep(@(b) ${steer('b')}, [0.1 2]); solved = s.solved; same = isequaln(s.v, s.feedforward);`);
  expect(error).toBeUndefined();
  const [status, field, advice, solved, same] = ['status', 'field', 'advice', 'solved', 'same'].map(
    (name) => valueToJson(assigned.get(name)),
  );
  expect([status, field, same]).toEqual(['solved', bounds, true]);
  expect([solved].flat(2).map(Boolean)).toEqual([false, true]);
  expect(advice).toContain('speed');
});

describe('an overlay', () => {
  const bars = { kind: 'bars', x: [1, 2], y: [3, 4], thickness: 0.6 };
  const panel = (title, label, marks = [bars]) => ({
    x: {},
    y: { label },
    panelOf: { title },
    marks,
  });

  test('merges panel by panel, within each group', () => {
    const limit = { kind: 'rule', axis: 'y', at: 5, tone: 'constraint' };
    const merged = overlay([
      { name: 'a', pictures: [panel('Means', 'x'), panel('Spreads', 'x')] },
      { name: 'b', pictures: [panel('Spreads', 'x', [bars, limit]), panel('Means', 'v')] },
    ]);
    expect(
      merged.map(({ panelOf, y, marks }) => [
        panelOf.title,
        y.label,
        marks.map((m) => m.label ?? m.kind),
      ]),
    ).toEqual([
      ['Means', 'x', ['a']],
      ['Means', 'v', ['b']],
      ['Spreads', 'x', ['a', 'b', 'rule']],
    ]);
  });

  test('sets bars side by side, in the width that one had', () => {
    const [{ marks }] = overlay(
      ['a', 'b', 'c'].map((name) => ({ name, pictures: [panel('', 'x')] })),
    );
    expect(marks.map(({ offset, thickness }) => [offset, thickness])).toEqual(
      [-0.2, 0, 0.2].map((offset) => [expect.closeTo(offset), expect.closeTo(0.2)]),
    );
  });
});
