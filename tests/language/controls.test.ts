import { expect, test } from 'vitest';
import { expectError, run, valuesOf } from './run.ts';

const controlIn = (source) => {
  const { outputs, problems } = run(source);
  expect(problems).toEqual([]);
  expect(outputs).toHaveLength(1);
  const [{ valueSpan, ...output }] = outputs;
  return { ...output, edits: source.slice(valueSpan.from, valueSpan.to) };
};

test('a slider is its first argument, and shows once, with or without a semicolon', () => {
  const source = 'r = slider(1e-2, min=1e-3, max=10, log=true, label="Weight")';
  expect(valuesOf(source).r).toBe(0.01);
  expect(controlIn(source)).toMatchObject({
    name: 'r',
    label: 'Weight',
    edits: '1e-2',
    control: { kind: 'slider', value: 0.01, min: 0.001, max: 10, log: true },
  });
  expect(controlIn('for k = 1:3, y = k*slider(-2, -5, 5, 1); end').control.step).toBe(1);
});

test('a value outside the range stands, with a warning', () => {
  const { assigned, warnings } = run('r = slider(3, min=0, max=2);');
  expect(assigned.get('r').re[0]).toBe(3);
  expect(warnings).toMatchObject([{ at: '3' }]);
});

test.each([
  ["m = select('b', {'a', 'b', 'it''s'});", 1, ['a', 'b', "it's"]],
  ['m = select("b", choices=["a" "b"]);', 1, ['a', 'b']],
  ['m = select(0.5, [0.5 1/3]);', 0, ['0.5', '1/3']],
  ['m = select(3, 1:3, labels={"x", "y", "z"});', 2, ['x', 'y', 'z']],
  ['A = eye(2); m = select(2*A, {A, 2*A});', 1, ['A', '2*A']],
  ['c = {eye(2), ones(2)}; m = select(c{1}, c);', 0, ['c{1}', 'c{2}']],
])('each choice of %s has text that selects it', (source, chosen, labels) => {
  const { control } = controlIn(source);
  expect(control.chosen).toBe(chosen);
  expect(control.choices.map(({ label }) => label)).toEqual(labels);
  const { from, to } = run(source).outputs[0].valueSpan;
  control.choices.forEach((choice, k) => {
    expect(controlIn(source.slice(0, from) + choice.source + source.slice(to)).control.chosen).toBe(
      k,
    );
  });
});

test('a toggle is true or false', () => {
  expect(valuesOf('on = toggle(1)').on).toBe(true);
  expect(controlIn('on = toggle(false)')).toMatchObject({
    edits: 'false',
    control: { value: false },
  });
});

test('a control in another cell cannot be edited from this one', () => {
  const { outputs, warnings } = run('y = f();', {
    functions: ['function y = f()\ny = slider(1);\nend'],
  });
  expect(outputs).toEqual([]);
  expect(warnings).toMatchObject([{ at: 'y = f()' }]);
});

test.each([
  ['slider(1, min=2, max=1)', 'max=1', /min must be below max/],
  ['slider(1, min=0, max=2, log=true)', 'min=0', /positive min/],
  ['slider(1, step=0)', 'step=0', /positive/],
  ['slider([1 2])', '[1 2]', /one real number/],
  ['slider(1, mx=2)', 'mx=2', /Did you mean max/],
  ["select('c', {'a', 'b'})", "'c'", /one of its choices: 'a', 'b'/],
  ['toggle(2)', '2', /true or false/],
])('%s is refused', (source, at, message) => expectError(source, at, message));
