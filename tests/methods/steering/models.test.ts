import { describe, expect, test } from 'vitest';
import { findMethod } from '../../../core/methods/index.ts';

// A double integrator, whose samples every h are known in closed form.
const [h, N, q] = [0.5, 6, 0.01];
const matrices = {
  A: [
    [0, 1],
    [0, 0],
  ],
  B: [[0], [1]],
};
const labels = {
  stateNames: ['drop', 'rate'],
  stateUnits: ['mm', 'mm/s'],
  inputNames: ['thrust'],
  inputUnits: ['N'],
};
const model = {
  ...matrices,
  C: [
    [1, 0],
    [0, 1],
  ],
  ...labels,
};
const held = {
  T: N * h,
  W: [
    [0, 0],
    [0, q],
  ],
};
const steps = {
  A: [
    [1, h],
    [0, 1],
  ],
  B: [[h ** 2 / 2], [h]],
};
const W = [
  [(q * h ** 3) / 3, (q * h ** 2) / 2],
  [(q * h ** 2) / 2, q * h],
];

const start = {
  N,
  Sigma0: [
    [0.02, 0],
    [0, 0.01],
  ],
};
const journey = {
  ...start,
  mu0: [-2, 0],
  muN: [0, 0],
  SigmaN: [
    [0.02, 0],
    [0, 0.02],
  ],
};
const walls = {
  stateNormals: [
    [0, 1],
    [0, -2],
  ],
  stateBounds: [1.1, 1],
  stateRisk: 0.05,
};
const thrust = { inputNormals: [[1]], inputBounds: 3, inputRisk: 0.05 };
const gusts = {
  uncertainty: { norm: 'box', radius: 0.05 },
  specs: { kind: 'meanSquare', steps: N, map: [[1, 0]], bound: 0.1 },
};
const TASKS = {
  steerCovariance: { ...journey, ...walls, ...thrust },
  steerWasserstein: { ...journey, ...walls, terminalWeight: 10 },
  assignOutputCovariance: { ...start, maxVariance: [0.04, 0.03], maxInputVariance: 1 },
  steerRobust: { ...start, mu0: [1, 0], ...gusts },
};
const SHOWS = {
  steerCovariance: ['all', 'states', 'gain'],
  steerWasserstein: ['all', 'states', 'gain'],
  assignOutputCovariance: ['all'],
  steerRobust: ['all', 'inputs'],
};

function solved(name, input) {
  const outcome = findMethod(name).run(input);
  expect(outcome.status, outcome.message).toBe('solved');
  return outcome;
}
const costOf = (outcome) => outcome.cost ?? outcome.worstCost;
const disturbed = (name, Bd) => (name === 'steerRobust' ? { Bd } : {});
const onModel = (name) => ({
  plant: model,
  ...held,
  ...TASKS[name],
  ...disturbed(name, matrices.B),
});

describe.each(Object.keys(TASKS))('%s', (name) => {
  const method = findMethod(name);
  const input = onModel(name);
  const discrete = { W, ...TASKS[name], ...disturbed(name, steps.B) };

  test('a continuous plant with T is its exact samples, as a model or as matrices', () => {
    const cost = costOf(solved(name, { ...steps, ...discrete }));
    const forms = [
      input,
      { ...input, plant: undefined, ...matrices },
      { plant: { ...steps, dt: h }, ...discrete },
      { ...steps, dt: h, ...discrete },
    ];
    for (const form of forms) {
      expect(costOf(solved(name, form)) / cost).toBeCloseTo(1, 5);
      expect(method.plant(form).timing.dt).toBe(h);
    }
  });

  test('its loop runs the sampled plant', () => {
    const [{ A, B, noise }] = method.loop(input, solved(name, input)).plant;
    const expected = [steps.A, steps.B, W].flat(2);
    [...A.data, ...B.data, ...noise.data].forEach((value, i) =>
      expect(value).toBeCloseTo(expected[i], 12),
    );
  });

  test.each([
    [{ T: undefined }, 'Add T'],
    [{ plant: { ...steps, dt: h } }, 'Leave T out'],
    [{ plant: undefined, ...steps, dt: h }, 'Leave T out'],
    [{ plant: undefined, ...matrices, T: undefined, dt: 0 }, 'Add T'],
  ])('the wrong kind of time is refused (%#)', (change, cure) => {
    const outcome = method.run({ ...input, ...change });
    expect(outcome).toMatchObject({ status: 'invalid', message: expect.stringContaining(cure) });
  });

  test('pictures, checks and advice use names and seconds, not numbers and steps', () => {
    const result = solved(name, input);
    const pictures = SHOWS[name].flatMap((show) => method.pictures(input, result, { show }));
    const words = JSON.stringify([
      pictures,
      method.pictures(input, undefined),
      result.checks,
      method.loosenings(input),
    ]);
    expect(words).not.toMatch(/(state|input|output|wall|constraint|limit|step) \d|"Step"/i);
    for (const label of ['Time (s)', 'drop', '(mm)', 'thrust']) expect(words).toContain(label);
  });

  test('results keep their other names', () => {
    const result = solved(name, input);
    expect(result.inputCovariance).toHaveLength(N);
    expect(result.SigmaU).toBe(result.inputCovariance);
    if (name === 'assignOutputCovariance') return;
    expect(result.feedforward.rows).toBe(N);
    expect(result.v).toBe(result.feedforward);
  });
});

describe.each(['steerCovariance', 'steerWasserstein'])('the walls of %s', (name) => {
  const method = findMethod(name);
  const input = onModel(name);

  test('may be H and h, and the target SigmaTarget', () => {
    const { stateNormals: H, stateBounds, SigmaN: SigmaTarget, ...rest } = input;
    const other = { ...rest, H, h: stateBounds, SigmaTarget };
    expect(solved(name, other).cost).toBe(solved(name, input).cost);
    expect(method.loosenings(other)[0].edits(2)).toEqual([{ field: 'h', entry: [0], set: 2 }]);
  });

  test.each([true, false])(
    'are dragged against time, on their own panel (solved: %s)',
    (isSolved) => {
      const result = isSolved ? solved(name, input) : undefined;
      const panel = method.pictures(input, result, { show: 'states' }).at(-1);
      expect(panel.y.label).toBe('rate (mm/s)');
      const drawn = panel.marks.filter(({ kind }) => kind === 'wall');
      expect(drawn.map(({ label }) => label)).toEqual([
        'rate at most 1.1 mm/s',
        'rate at least -0.5 mm/s',
      ]);
      expect(panel.handles[1]).toMatchObject({
        label: 'Lower wall on rate',
        at: [1.5, -0.5],
        moves: [{ field: 'stateBounds', entry: [1], value: 1, gain: [0, -2] }],
      });
    },
  );

  test("are advised on in the state's unit", () => {
    const { constraint, advice } = method.loosenings(input)[1];
    expect(`${constraint} ${advice(3)}`).toBe(
      'the bound “rate at least -0.5 mm/s” must move out to -1.5 mm/s',
    );
  });
});

test('a lone wall is advised on by name, though its bound is a bare number', () => {
  const input = { ...onModel('steerCovariance'), stateNormals: [[0, 1]], stateBounds: 0.3 };
  const [{ constraint, edits }] = findMethod('steerCovariance').loosenings(input);
  expect(constraint).toBe('the bound “rate at most 0.3 mm/s”');
  expect(edits(0.9)).toEqual([{ field: 'stateBounds', set: 0.9 }]);
});

test('a conflict names its wall and its time', () => {
  const input = { ...onModel('steerCovariance'), stateBounds: [0.3, 1] };
  expect(findMethod('steerCovariance').run(input)).toMatchObject({
    status: 'infeasible',
    message: expect.stringMatching(/The tightest is rate at most 0\.3 mm\/s \([\d.]+ s\)/),
  });
});

test('unnamed states of unlike sizes get a panel each, and keep their numbered walls', () => {
  const method = findMethod('steerCovariance');
  const input = {
    A: [
      [1, 0],
      [0, 1],
    ],
    B: [
      [1, 0],
      [0, 1e6],
    ],
    W: 0,
    N,
    mu0: [1, 1e6],
    Sigma0: 1,
    muN: [0, 0],
  };
  const labelsOf = (given) =>
    method
      .pictures(given, solved('steerCovariance', given), { show: 'states' })
      .map(({ y, handles }) => [y.label, ...handles.map(({ label }) => label)]);
  expect(labelsOf(input)).toEqual([['State 1'], ['State 2']]);
  const walled = { ...input, stateNormals: [[1, 0]], stateBounds: 9, stateRisk: 0.1 };
  expect(labelsOf(walled)).toEqual([['State 1', 'Wall 1'], ['State 2']]);
});

describe("a model's C is the measurement", () => {
  const gauged = { ...model, C: [[1, 0]], outputNames: ['gauge'], outputUnits: ['mm'] };

  test.each([
    ['assignOutputCovariance', 'Cm'],
    ['steerRobust', 'C'],
    ['steerRobust', 'Cm'],
  ])('%s: it is %s, and V is not scaled by the sample time', (name, field) => {
    const input = { ...onModel(name), plant: gauged, V: 1e-4 };
    const bare = {
      ...steps,
      W,
      ...TASKS[name],
      ...disturbed(name, steps.B),
      [field]: [[1, 0]],
      V: 1e-4,
    };
    expect(costOf(solved(name, input)) / costOf(solved(name, bare))).toBeCloseTo(1, 5);
    expect(
      findMethod(name)
        .plant(input)
        .measured.map((signal) => [signal.name, signal.unit]),
    ).toEqual([['gauge', 'mm']]);
  });

  test('assignOutputCovariance filters only if there is sensor noise', () => {
    const input = onModel('assignOutputCovariance');
    expect(solved('assignOutputCovariance', input).L).toBeUndefined();
    expect(solved('assignOutputCovariance', { ...input, V: 1e-4 }).L).toHaveLength(N);
    const outcome = findMethod('assignOutputCovariance').run({ ...input, plant: gauged });
    expect(outcome).toMatchObject({ status: 'invalid', field: 'V' });
    expect(outcome.message).toContain('Cm=eye(2)');
  });

  test("bounded outputs take their own names or a state's, never the measurement's", () => {
    const titlesWith = (change) => {
      const input = { ...onModel('assignOutputCovariance'), plant: gauged, V: 1e-4, ...change };
      const pictures = findMethod('assignOutputCovariance').pictures(input, undefined, {
        show: 'outputs',
      });
      return pictures.map(({ title }) => title);
    };
    const C = [
      [0, 1],
      [1, 1],
    ];
    expect(titlesWith({})).toEqual(['drop', 'rate']);
    expect(titlesWith({ C })).toEqual(['rate', 'Output 2']);
    expect(titlesWith({ C, outputNames: ['', 'lead'] })).toEqual(['rate', 'lead']);
  });
});

test.each([
  {
    Dw: [
      [0, 1],
      [0, 0],
    ],
  },
  { noiseCovariance: [[1]] },
])('steerRobust cannot sample %j', (noise) => {
  expect(findMethod('steerRobust').run({ ...onModel('steerRobust'), ...noise })).toMatchObject({
    status: 'invalid',
    field: Object.keys(noise)[0],
    message: expect.stringContaining('cannot be sampled exactly with T'),
  });
});

test('an input that does next to nothing stays blank in a gain of mixed units', () => {
  const method = findMethod('steerCovariance');
  const plant = {
    ...model,
    B: [
      [0, 0],
      [1, 1e-6],
    ],
    inputNames: ['thrust', 'whisker'],
    inputUnits: ['N', 'N'],
  };
  const input = { plant, ...held, ...journey, Q: 1 };
  const [{ marks }] = method.pictures(input, solved('steerCovariance', input), { show: 'gain' });
  const { values, columns } = marks[0];
  expect([values[0] !== 0, values[columns]]).toEqual([true, 0]);
});
