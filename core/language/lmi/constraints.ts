// Constraints, and lists of them, as values of the language.
import { positionsOf } from '../operations/index.ts';
import type { ComparisonOperator } from '../syntax/tree.ts';
import {
  LanguageError,
  type OperatorSite,
  type Value,
  type ValueClass,
  defineClass,
  isBlank,
  mismatch,
  requireItemRoom,
} from '../values/index.ts';
import { plus } from './arithmetic.ts';
import { type Expression, asymmetryOf, atomsIn, newId } from './expression.ts';
import { PRODUCT_NOT_AFFINE, STRICT } from './messages.ts';
import { requireCurvature } from './model.ts';
import { describeReading, noteReading, tableOf } from './readings.ts';
import { isComparison, isOperand, toExpression } from './sdpvar.ts';

export interface Constraint {
  id: number;
  reading: 'semidefinite' | 'entrywise' | 'equation';
  /** The greater side minus the lesser; of an equation, the right side minus the left. */
  slack: Expression;
  /** As it was written. */
  source: string;
}

interface ConstraintList {
  items: readonly Constraint[];
  /** The right side of a comparison that another may continue, as in 0 <= x <= 1. */
  open?: Expression;
}

function warnOfScalar(sides: readonly Expression[], n: number, site?: OperatorSite): void {
  const scalar = sides.find(({ constants }) => constants.length === 1);
  if (!scalar || (scalar.variables.length === 0 && scalar.constants[0] === 0)) return;
  site?.warn(
    `This is a matrix inequality, and the scalar stands for a matrix full of it. To bound the eigenvalues, multiply it by eye(${n}); to bound the entries, compare X(:).`,
  );
}

function readingOf(
  slack: Expression,
  sides: readonly Expression[],
  site?: OperatorSite,
): Constraint['reading'] {
  if (slack.rows !== slack.columns || slack.rows <= 1) return 'entrywise';
  const place = asymmetryOf(slack);
  if (!place) {
    warnOfScalar(sides, slack.rows, site);
    return 'semidefinite';
  }
  const atoms = atomsIn(slack);
  // Such as P*B*B'*P, which is symmetric though its entries are written differently.
  if (atoms.some(({ name }) => name === 'product')) throw new LanguageError(PRODUCT_NOT_AFFINE);
  if (atoms.length === 0) {
    const [i, j] = place.map((position) => position + 1);
    site?.warn(
      `This is square but not symmetric: entries (${i}, ${j}) and (${j}, ${i}) differ. So it holds entry by entry, and is no LMI. If that is meant, compare X(:).`,
    );
  }
  return 'entrywise';
}

/** A bound of infinity, which asks nothing, is allowed entry by entry. */
function requireFiniteBounds({ reading, slack }: Constraint): void {
  const isAllowed = (bound: number): boolean =>
    Number.isFinite(bound) || (bound === Infinity && reading === 'entrywise');
  if (slack.constants.every(isAllowed)) return;
  throw new LanguageError('This holds an infinity that no finite value of the variables can meet.');
}

function constrain(
  operator: ComparisonOperator,
  [left, right]: readonly Expression[],
  source: string,
  site?: OperatorSite,
): Constraint {
  if (operator === '<' || operator === '>') throw new LanguageError(STRICT);
  if (operator === '~=') throw new LanguageError('~= is not a convex constraint.');
  const slack = operator === '>=' ? plus(left, right, -1) : plus(right, left, -1);
  const reading = operator === '==' ? 'equation' : readingOf(slack, [left, right], site);
  requireCurvature(slack, reading === 'entrywise' ? 'concave' : 'affine');
  const constraint: Constraint = { id: newId(), reading, slack, source };
  requireFiniteBounds(constraint);
  if (site) noteReading(site, constraint);
  return constraint;
}

function sourceAt(site: OperatorSite | undefined, operator: string): string {
  return site?.source.replace(/\s*\.\.\..*\n\s*|\s+/g, ' ') ?? `(${operator})`;
}

export function compare(
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  site?: OperatorSite,
): Value {
  const constraint = constrain(operator, [left, right], sourceAt(site, operator), site);
  return constraints.wrap({ items: [constraint], open: right });
}

/** The constraints of a list, of a cell array of lists, or of `[]`. A plain `true` asks nothing. */
export function toConstraints(
  value: Value,
  what = 'Each part of a list of constraints',
): readonly Constraint[] {
  const list = constraints.unwrap(value);
  if (list) return list.items;
  if (value.kind === 'cell') return value.items.flatMap((item) => toConstraints(item, what));
  if (isBlank(value)) return [];
  if (value.kind !== 'array' || value.type !== 'logical')
    throw mismatch(what, 'a constraint, such as P >= 0', value);
  if (value.re.includes(0))
    throw new LanguageError('One of the constraints has no variables, and is false.');
  return [];
}

function joined(parts: readonly Value[]): Value {
  const items = parts.flatMap((part) => toConstraints(part));
  requireItemRoom([items.length, 1]);
  return constraints.wrap({ items });
}

const counted = ({ items }: ConstraintList): string =>
  items.length === 1 ? 'a constraint' : `a list of ${items.length} constraints`;

const constraints: ValueClass<ConstraintList> = defineClass<ConstraintList>({
  name: 'constraint',
  isPlain: true,
  describe: counted,
  dims: ({ items }) => [items.length, 1],
  display: ({ items }) =>
    tableOf(
      'Constraints',
      items.map((item) => [item.source, describeReading(item)]),
    ),
  json: ({ items }) =>
    items.map((item) => ({ constraint: item.source, reading: describeReading(item) })),
  binary(operator, left, right, site) {
    if (operator === '+' || operator === '&') return joined([left, right]);
    const list = constraints.unwrap(left);
    if (!isComparison(operator) || !list?.open || !isOperand(right)) return undefined;
    const next = toExpression(right);
    const source = /^.*[<>=]=\s*(.*?[<>=]=.*)$/.exec(sourceAt(site, operator))?.[1];
    const constraint = constrain(operator, [list.open, next], source ?? operator, site);
    return constraints.wrap({ items: [...list.items, constraint], open: next });
  },
  concatenate: (_, parts) => joined(parts),
  index({ items }, subscripts) {
    if (subscripts.length !== 1) return undefined;
    const positions = positionsOf(subscripts[0], items.length, 'Constraint');
    return constraints.wrap({ items: Array.from(positions, (position) => items[position]) });
  },
});
