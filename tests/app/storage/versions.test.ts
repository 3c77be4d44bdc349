import { expect, test } from 'vitest';
import { deservesVersion, surplusVersion } from '../../../app/storage/versions.ts';

const MINUTE = 60_000;
const saved = (text: string, time: number, writer = 'one') => ({ text, time, stamp: { writer } });

test('a version is kept for a new sitting, after a while, and before a large deletion', () => {
  const old = saved('x'.repeat(500), 0);
  const typed = `${old.text}y`;
  expect(deservesVersion(old, saved(typed, MINUTE), 0)).toBe(false);
  expect(deservesVersion(old, saved(typed, MINUTE, 'two'), 0)).toBe(true);
  expect(deservesVersion(old, saved(typed, 4 * MINUTE), 0)).toBe(true);
  expect(deservesVersion(old, saved('x', MINUTE), 0)).toBe(true);
  expect(deservesVersion(old, saved(old.text, 9 * MINUTE, 'two'), 0)).toBe(false);
});

test('versions thin out with age, and the first stays', () => {
  const times: number[] = [];
  for (let time = 0; time < 2000; time++) {
    times.push(time);
    const surplus = surplusVersion(times, 5000);
    if (surplus !== undefined) times.splice(surplus, 1);
  }
  expect(times).toHaveLength(60);
  expect([times[0], ...times.slice(-3)]).toEqual([0, 1997, 1998, 1999]);
  expect(times.filter((time) => time < 1000).length).toBeGreaterThan(3);
});
