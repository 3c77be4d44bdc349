import { expect, test } from 'vitest';
import { stepped, valueAt } from '../../../app/widgets/controls/control.ts';

const slider = (min: number, max: number, more = {}) =>
  ({ kind: 'slider', value: min, min, max, log: false, ...more }) as const;

test('a position becomes a short number in range', () => {
  expect(valueAt(0.30000000004, slider(0, 1))).toBe(0.3);
  expect(valueAt(1234.567, slider(0, 5000))).toBe(1230);
  expect(valueAt(0.12501, slider(0.125, 9))).toBe(0.13);
  expect(valueAt(0.125, slider(0.125, 9))).toBe(0.125);
  expect(valueAt(0.71, slider(0.1, 1, { step: 0.2 }))).toBe(0.7);
  expect(valueAt(1, slider(0.1, 1, { step: 0.2 }))).toBe(0.9);
  expect(valueAt(-3.5, slider(1e-6, 1, { log: true }))).toBe(0.00032);
});

test.each([
  slider(0, 1),
  slider(-3, 700),
  slider(1, 6, { step: 1 }),
  slider(1e-6, 0.5, { log: true }),
  slider(1, 500, { log: true, step: 1 }),
  slider(1, 1.01, { log: true }),
])('arrow keys walk from end to end of %j', (control) => {
  let value = control.min;
  let presses = 0;
  for (; value < control.max && presses < 300; presses++) {
    const next = stepped(value, 1, control);
    expect(next).toBeGreaterThan(value);
    expect(String(next).length).toBeLessThan(10);
    value = next;
  }
  expect(value).toBe(control.max);
  expect(presses).toBeGreaterThanOrEqual(5);
});
