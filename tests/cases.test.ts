import { describe, expect, test } from 'vitest';
import { findMethod, methods, toJson } from '../core/methods/index.ts';
import { caseFolders, casesIn, expectCase } from './support/cases.ts';

test('every method has reference cases', () => {
  expect(caseFolders()).toEqual(expect.arrayContaining(methods.map(({ info }) => info.name)));
});

describe.each(caseFolders().filter(findMethod))('%s', (name) => {
  const method = findMethod(name);

  test.each(casesIn(name))('$name', ({ input, expect: expectations }) => {
    const outcome = method.run(input);
    expectCase(toJson(outcome), expectations);
    for (const check of outcome.checks ?? []) {
      expect(Object.keys(method.info.checks)).toContain(check.name);
    }
    if (outcome.status === 'invalid') return;
    const pictures = method.pictures(input, outcome.checks ? outcome : undefined);
    expect(structuredClone(pictures)).toEqual(pictures);
  });
});
