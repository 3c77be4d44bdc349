import { expect } from 'vitest';
import { evaluateCell, valueToJson } from '../../core/language/index.ts';

/** Runs a cell. Each problem also gets the text that it marks. */
export function run(source, job = {}, host = {}) {
  const result = evaluateCell({ source, ...job }, host);
  const problems = result.problems.map((p) => ({ ...p, at: source.slice(p.from, p.to) }));
  return {
    ...result,
    problems,
    error: problems.find(({ severity }) => severity === 'error'),
    warnings: problems.filter(({ severity }) => severity === 'warning'),
  };
}

/** The variables, as JSON, of a cell that must run without a problem. */
export function valuesOf(source, job = {}) {
  const { assigned, problems } = run(source, job);
  expect(problems).toEqual([]);
  return Object.fromEntries([...assigned].map(([name, value]) => [name, valueToJson(value)]));
}

/** What a cell leaves for the next, as it would arrive in another worker. */
export function after(source, job = {}) {
  const { assigned, error } = run(source, job);
  expect(error).toBeUndefined();
  return { inputs: structuredClone(new Map([...(job.inputs ?? []), ...assigned])) };
}

export function expectError(source, at, message, job = {}) {
  const { error } = run(source, job);
  expect(error?.message).toMatch(message);
  expect(error.at).toBe(at);
}
