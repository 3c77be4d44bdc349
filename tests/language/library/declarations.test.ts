import { expect, test } from 'vitest';
import { Random } from '../../../core/linalg/index.ts';
import { evaluateCell } from '../../../core/language/index.ts';
import { library } from '../../../core/language/library/index.ts';

const plain = library.filter(({ when }) => !when);

test('each name is declared once', () => {
  const names = plain.map(({ name }) => name);
  expect(names.filter((name, k) => names.indexOf(name) !== k)).toEqual([]);
});

const ODD_ARGUMENTS = [
  ...[
    '[]',
    '2',
    '0',
    '-1.5',
    'NaN',
    'Inf',
    '1e9',
    '[1 2 3]',
    '[2; 1]',
    '[1 2; 3 4]',
    '[1i 2; 0 1]',
  ],
  ...['ones(2, 1, 2)', 'zeros(0, 3)', "'ab'", "{1, 'a'}", '{}', "struct('a', 1)", '@sin'],
];

function isWellFormed({ kind, dims, re }) {
  return (
    kind !== 'array' ||
    (dims.every((size) => size >= 0) && re.length === dims.reduce((a, b) => a * b))
  );
}

test('odd arguments give a well-formed value or a proper message', { timeout: 120_000 }, () => {
  const random = new Random(1);
  const pick = () => ODD_ARGUMENTS[random.integer(ODD_ARGUMENTS.length)];
  const faults = [];
  let answered = 0;
  for (const { name, arity } of plain) {
    const longer = [2, 3, 4].flatMap((length) =>
      Array.from({ length: 15 }, () => Array.from({ length }, pick)),
    );
    for (const list of [[], ...ODD_ARGUMENTS.map((only) => [only]), ...longer]) {
      if (list.length < arity[0] || list.length > arity[1]) continue;
      const source = `${['', 'x = ', '[x, y] = '][random.integer(3)]}${name}(${list.join(', ')});`;
      const { problems, assigned } = evaluateCell({ source });
      const broken = problems.find(({ message }) => /Internal error|undefined/.test(message));
      if (broken || ![...assigned.values()].every(isWellFormed))
        faults.push(`${source} ${broken?.message}`);
      if (problems.length === 0) answered++;
    }
  }
  expect(faults).toEqual([]);
  expect(answered).toBeGreaterThan(plain.length);
});
