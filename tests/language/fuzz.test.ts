import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyse, valueToJson } from '../../core/language/index.ts';
import { scripts } from './octave/scripts.js';
import { after, run, valuesOf } from './run.ts';

/** For a longer search, set FUZZ_SEED: it also makes ten times as many runs. */
const { FUZZ_SEED } = process.env;
const settings = (runs) => ({
  seed: Number(FUZZ_SEED ?? 1),
  numRuns: FUZZ_SEED ? 10 * runs : runs,
});

const PRELUDE = `x = 2; v = [1 2 3]; A = magic(3); P = ones(2, 2, 2); z = [1i 2]; t = 'ab'; e = [];
  c = {1, 'a', [1 2]}; s.a = 1; s.b = {2}; r = struct('a', {1, 2}); f = @(x) x;
  X = sdpvar(2); y = sdpvar(1); F = [X >= 0, y <= 1];`;
const job = after(PRELUDE);
const names = [...job.inputs.keys()];

/** Whatever the text, a run ends in the user's terms, and does only what its analysis says. */
function expectOrderly(source) {
  const { reads, writes, maybeWrites } = analyse(source);
  const { assigned, problems, outputs, error } = run(source, job);
  for (const { from, to, message } of problems) {
    expect(message).not.toMatch(/Internal error|undefined|\[object/);
    expect(0 <= from && from <= to && to <= source.length).toBe(true);
  }
  expect([...writes, ...maybeWrites]).toEqual(expect.arrayContaining([...assigned.keys()]));
  const json = (values) => new Map([...values].map(([name, value]) => [name, valueToJson(value)]));
  const inputs = new Map([...job.inputs].filter(([name]) => reads.includes(name)));
  if (!error)
    expect(json(run(source, { inputs, knownNames: names }).assigned)).toEqual(
      json(structuredClone(assigned)),
    );
  structuredClone(outputs);
}

const words = (text) => fc.constantFrom(...text.split(' '));
const operator = words('+ - * / \\ ^ .* ./ .\\ .^ == ~= < <= >= & | && || :');

test('soups of tokens', () => {
  const token = fc.oneof(
    fc.constantFrom(...names, ' ', ' ', '\n', '...\n', '%{\n', '%}\n'),
    operator,
    words(`( ) [ ] { } , ; = . ' " @ ~ % += ++ 0 1 2.5 1e 1i é`),
    words('if else elseif end for switch case try catch function break return').map(
      (word) => ` ${word} `,
    ),
  );
  const soup = fc.array(token, { maxLength: 14, size: 'max' }).map((tokens) => tokens.join(''));
  fc.assert(fc.property(soup, expectOrderly), settings(1500));
});

test('damaged scripts', () => {
  const finite = scripts.filter((script) => !/while|until|function r = f\(n\)/.test(script));
  const damaged = fc
    .tuple(
      fc.constantFrom(...finite),
      fc.nat(),
      fc.nat(3),
      fc.constantFrom('', ...` ,;:()[]{}'.=~-\n`),
    )
    .map(
      ([script, at, cut, put]) =>
        script.slice(0, at % script.length) + put + script.slice((at % script.length) + cut),
    );
  fc.assert(fc.property(damaged, expectOrderly), settings(1000));
});

test('well-formed programs over every kind of value', () => {
  const join = (...parts) =>
    fc
      .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
      .map((texts) => texts.join(''));
  const { statement } = fc.letrec((tie) => {
    const [expression, place] = [tie('expression'), tie('place')];
    const index = fc.oneof(expression, words(': end end+1 1 2'));
    const subscripts = fc.array(index, { maxLength: 3 }).map((list) => list.join(', '));
    const accessor = fc.oneof(
      join('(', subscripts, ')'),
      join('{', subscripts, '}'),
      words('.a .b .(t)'),
    );
    const unary = words(
      'norm abs sum trace diag max min logdet geomean sqrt value check dual optimize diff',
    );
    return {
      place: join(
        fc.constantFrom(...names, 'fresh'),
        fc.array(accessor, { maxLength: 2 }).map((list) => list.join('')),
      ),
      expression: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(
          ...names,
          ...'0 1 2 -1 0.5 NaN Inf [] {} true "q" zeros(0,2) 1:0'.split(' '),
        ),
        place,
        join('(', expression, ' ', operator, ' ', expression, ')'),
        join(words('- ~ +'), expression, fc.constantFrom('', "'")),
        join('[', expression, words(', ;'), expression, ']'),
        join('{', expression, words(', ;'), expression, '}'),
        join(unary, '(', expression, ')'),
      ),
      statement: fc.oneof(
        expression,
        join(place, words('= = +='), expression),
        join('[', place, ', ', place, '] = deal(', expression, ')'),
        join('if ', expression, ', ', place, ' = 1, end'),
        join('for k = (', expression, ")', ", place, ' = k; end'),
        join('switch ', expression, ', case ', expression, ', x = 1; end'),
      ),
    };
  });
  fc.assert(fc.property(statement, expectOrderly), settings(2000));
});

test('assigning in place is never seen through another name', () => {
  const place = words('a b a.u b.u a.u.w a.c{1} b.c{2} a.c{1}.w a.r(2).w b.r(1) a.r a.c');
  const step = fc.oneof(
    fc.tuple(place, place).map(([to, from]) => `${to} = ${from}`),
    fc
      .tuple(place, words('(1) (2) (end+1) .w(1) .w(end+1)'), fc.nat(99))
      .map(([to, at, n]) => `${to}${at} = ${n}`),
  );
  const start = "a.u.w = [1 2]; a.c = {a.u, [3 4]}; a.r = struct('w', {[5 6], [7 8]}); b = a;";
  const law = (steps) => {
    // Reading a whole variable makes the next assignment copy it.
    const [inPlace, copying] = ['', 'a; b;'].map((read) =>
      steps.map((text) => `try, ${text}; end, ${read}`),
    );
    expect(valuesOf(start + inPlace.join('\n'))).toEqual(valuesOf(start + copying.join('\n')));
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 25, size: 'max' }), law), settings(200));
});
