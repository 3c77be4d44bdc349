// The operators under their names, for function handles such as @plus.
import { binary, broadcast, range, truthOf, unary } from '../../operations/index.ts';
import type { BinaryOperator, UnaryOperator } from '../../syntax/tree.ts';
import { toArray, toNumber } from '../../values/index.ts';
import { readAll } from '../arguments.ts';
import { define } from '../declare.ts';

const BINARY = {
  plus: '+',
  minus: '-',
  times: '.*',
  rdivide: './',
  ldivide: '.\\',
  power: '.^',
  mtimes: '*',
  mrdivide: '/',
  mldivide: '\\',
  mpower: '^',
  eq: '==',
  ne: '~=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
  and: '&',
  or: '|',
} satisfies Record<string, BinaryOperator>;

const UNARY = { uminus: '-', not: '~', transpose: ".'", ctranspose: "'" } satisfies Record<
  string,
  UnaryOperator
>;

export const operators = [
  ...Object.entries(BINARY).map(([name, operator]) =>
    define(`${name}(a, b)`, `The operator \`${operator}\`.`, (call) =>
      binary(operator, call.value(0), call.value(1), call),
    ),
  ),
  ...Object.entries(UNARY).map(([name, operator]) =>
    define(`${name}(a)`, `The operator \`${operator}\` on one value.`, (call) =>
      unary(operator, call.value(0)),
    ),
  ),
  define('xor(a, b)', 'Where exactly one of the two is true.', (call) => {
    const [a, b] = readAll(call, toArray).map(truthOf);
    return broadcast(a, b, (x, y) => x !== y, 'logical');
  }),
  define('colon(a, b) | colon(a, step, b)', 'The range `a:step:b`.', (call) => {
    const numbers = readAll(call, toNumber);
    return range(numbers[0], numbers.length > 2 ? numbers[1] : 1, numbers[numbers.length - 1]);
  }),
  define('bsxfun(f, a, b)', 'f(a, b), for an f that broadcasts.', (call) =>
    call.invoke(call.value(0), call.args.slice(1), 1),
  ),
];
