import { describe, expect, test } from 'vitest';
import { oneLine, withFields, withoutFields } from '../../../app/widgets/form/changes.ts';
import { addRow, blocksOf, groupsOf, removeRow } from '../../../app/widgets/form/constraints.ts';
import { draftCall } from '../../../app/widgets/form/draft.ts';
import { searchMethods } from '../../../app/widgets/form/search.ts';
import { Sizes, fitted, sizesOf } from '../../../app/widgets/form/shapes.ts';
import { starterFor } from '../../../app/widgets/form/starters.ts';
import { expressionIn } from '../../../app/widgets/text/entries.ts';
import { callsIn } from '../../../app/widgets/text/script.ts';
import { type FieldInfo, designMethods, findMethod } from '../../../core/methods/index.ts';
import { runText, scriptOf, textsOf } from './support.ts';

const steering = findMethod('steerCovariance').info;
const variable = (name: string, rows: number, columns: number) => ({
  name,
  cell: '',
  type: 'double',
  rows,
  columns,
});

function lastCall(...texts: string[]) {
  const script = scriptOf(...texts);
  return { script, call: callsIn(script.cells.at(-1))[0] };
}

describe('the first call of a method', () => {
  const infos = designMethods.map(({ info }) => info);

  test.each(infos)('$name is solved as it stands', (info) => {
    expect(runText(draftCall(info, [], []).text)).toEqual({ status: 'solved', problems: [] });
  });

  test.each(infos)('$name is valid beside a plant of another size', (info) => {
    const plant =
      'A = [0.2 1 0 0 0; 0 0.1 1 0 0; 0 0 0 1 0; 0 0 0 -0.1 1; 0 0 0 0 -0.2]; B = [zeros(3, 2); eye(2)];';
    const { text } = draftCall(info, [variable('A', 5, 5), variable('B', 5, 2)], [], {
      time: 'discrete',
    });
    const { problems } = runText(`${plant}\n${text}`);
    // Whether this plant suits the method is another matter, but every size must agree.
    expect(
      problems.filter((message) => /×|vector of|required|given without/.test(message)),
    ).toEqual([]);
  });

  test('takes the names that fit, and a name that is free', () => {
    const above = [
      variable('A', 3, 3),
      variable('B', 3, 1),
      variable('mu0', 1, 2),
      variable('Sigma0', 3, 3),
    ];
    const { text, uses } = draftCall(steering, above, ['design'], { time: 'discrete' });
    expect(uses).toEqual(['A', 'B', 'Sigma0']);
    expect(text).toMatch(
      /^design2 = steerCovariance\(.*A=A, B=B,[^]*mu0=\[-3 0 0\],[^]*\)\nplot\(design2\)$/,
    );
  });
});

test.each(designMethods.map(({ info }) => info))(
  'every field of $name can be shown in a form',
  (info) => {
    const { script, call } = lastCall('d = steerCovariance()');
    const visit = (fields) => {
      const sizes = sizesOf(script, call, fields, []);
      for (const [name, field] of Object.entries<FieldInfo>(fields)) {
        expect(() => fitted(name, field, { rows: 2, columns: 3 }, new Sizes()), name).not.toThrow();
        expect(starterFor(field, sizes), name).not.toMatch(/^$|undefined|NaN/);
        if (field.fields) visit(field.fields);
      }
    };
    visit(info.fields);
  },
);

test('the search ranks names and titles first, and needs every word', () => {
  const families = [{ title: 'All', methods: designMethods.map(({ info }) => info) }];
  expect(searchMethods(families, 'few LINKS')[0].methods[0].name).toBe('sparseLqr');
  expect(searchMethods(families, 'links zebra')).toEqual([]);
});

describe('arguments', () => {
  test.each([
    ['f(a=1, b=2, c=3)', ['a'], 'f(b=2, c=3)'],
    ['f(a=1, b=2, c=3)', ['b', 'c'], 'f(a=1)'],
    ['f(a=1, b=2, ...\n  c=3)', ['b'], 'f(a=1, ...\n  c=3)'],
    ['f(a=1, ...\n  b=2, c=3)', ['b'], 'f(a=1, ...\n  c=3)'],
    ["struct('a', 1, 'b', 2)", ['a'], "struct('b', 2)"],
    ['f(a=1)', ['a'], 'f()'],
  ])('of %j lose %j', (text, names, expected) => {
    const { script, call } = lastCall(text);
    expect(withoutFields(script, call, names).cells[0].text).toBe(expected);
  });

  test.each([
    ['f()', 'f(a=1, b=2)'],
    ['f(b=5)', 'f(b=5, a=1)'],
    ["struct('b', 5)", "struct('b', 5, 'a', 1)"],
  ])('are added to %j in its own style', (text, expected) => {
    const { script, call } = lastCall(text);
    expect(withFields(script, call, Object.entries({ a: '1', b: '2' })).cells[0].text).toBe(
      expected,
    );
  });

  test('of several lines fit a text box', () => {
    const text = '[1 2 % top\n  3  4;\n  5 ...\n 6\n]';
    expect(oneLine(text, expressionIn(text))).toBe('[1 2; 3 4; 5 6]');
  });
});

describe('walls as rows', () => {
  const [walls] = groupsOf(steering.fields);
  const changed = (change, ...texts: string[]) => {
    const { script, call } = lastCall(...texts);
    return textsOf({ script: script.edited(change(blocksOf(script, call, walls))) });
  };

  test('span the normals, the bounds and the risks', () => {
    expect(walls).toEqual(['stateNormals', 'stateBounds', 'stateRisk']);
  });

  test('are added in each field that lists them, where it is defined', () => {
    expect(
      changed(addRow, 'b = [3; 5];', 'f(stateNormals=[1 1; 0 1], stateBounds=b, stateRisk=0.1)'),
    ).toEqual(['b = [3; 5; 5];', 'f(stateNormals=[1 1; 0 1; 1 0], stateBounds=b, stateRisk=0.1)']);
  });

  test('are removed from a table by its column', () => {
    const text = 'f(stateNormals=[1 0; 0 1], stateBounds=[1 2; 3 4; 5 6], stateRisk=[0.1 0.2])';
    expect(changed((blocks) => removeRow(blocks, 0), text)).toEqual([
      'f(stateNormals=[0 1], stateBounds=[2; 4; 6], stateRisk=[0.2])',
    ]);
  });
});
