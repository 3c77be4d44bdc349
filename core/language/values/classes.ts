// Kinds of value that the evaluator knows nothing of, such as linear systems and LMI variables.
import type { Json } from '../../methods/index.ts';
import type { Display, OutputBody, Span } from '../outputs.ts';
import type { BinaryOperator, UnaryOperator } from '../syntax/tree.ts';
import type { ValueLike } from './construct.ts';
import { pack, unpack } from './packing.ts';
import type { Dims, ObjectValue, Value } from './value.ts';

/** A statement of the cell. */
export interface StatementInfo extends Span {
  /** What it assigns to. */
  name?: string;
  /** Whether it displays no value. */
  silent: boolean;
}

/** Where an operator is written, and what it may ask of the cell, as a built-in's call may. */
export interface OperatorSite {
  /** The text of the whole operation. */
  readonly source: string;
  readonly statement: StatementInfo;
  warn(message: string): void;
  show(output: () => OutputBody | undefined): void;
  state<State>(create: () => State): State;
}

/**
 * What a class can do. A hook that is absent, or returns `undefined`, gives the user a message that
 * the operation does not apply. To overload a function, declare a built-in with `when`.
 */
export interface ClassDefinition<Data> {
  /** Unique, and what `class(x)` gives. */
  name: string;
  /** Promises that the data holds no `Matrix`, which spares a walk through it on each `wrap`. */
  isPlain?: boolean;
  /** For messages: `a state-space model`. */
  describe(data: Data): string;
  dims(data: Data): Dims;
  display(data: Data): Display;
  json(data: Data): Json;
  unary?(operator: UnaryOperator, data: Data): ValueLike | undefined;
  /** One operand at least is of this class. The left one's class is asked first. */
  binary?(
    operator: BinaryOperator,
    left: Value,
    right: Value,
    site?: OperatorSite,
  ): ValueLike | undefined;
  /** `dimension` is 0 for `[a; b]` and 1 for `[a, b]`. No part is `[]`. */
  concatenate?(dimension: number, parts: readonly Value[]): ValueLike | undefined;
  fieldNames?(data: Data): readonly string[];
  field?(data: Data, name: string, site?: Pick<OperatorSite, 'warn'>): ValueLike | undefined;
  withField?(data: Data, name: string, value: Value): ValueLike | undefined;
  /** `x(i, j)`. Read each subscript with `positionsOf`. */
  index?(data: Data, subscripts: readonly Value[]): ValueLike | undefined;
  /** `target(i, j) = value`, where either of the two is of this class. */
  withIndex?(target: Value, subscripts: readonly Value[], value: Value): ValueLike | undefined;
}

export interface ValueClass<Data> {
  /** `data` is plain data, which may hold `Matrix` values. */
  wrap: (data: Data) => ObjectValue;
  /** The data of a value of this class, and `undefined` for any other value. */
  unwrap: (value: Value | undefined) => Data | undefined;
  is: (value: Value | undefined) => boolean;
}

const definitions = new Map<string, ClassDefinition<unknown>>();

export function defineClass<Data>(definition: ClassDefinition<Data>): ValueClass<Data> {
  const className = definition.name;
  definitions.set(className, definition);
  const is = (value: Value | undefined): value is ObjectValue =>
    value?.kind === 'object' && value.className === className;
  return {
    wrap: (data) => ({ kind: 'object', className, data: definition.isPlain ? data : pack(data) }),
    unwrap: (value) => (is(value) ? (dataOf(value) as Data) : undefined),
    is,
  };
}

export function classOf({ className }: ObjectValue): ClassDefinition<unknown> {
  const definition = definitions.get(className);
  if (!definition) throw new Error(`The class ${className} is not defined.`);
  return definition;
}

/** What the hooks of the value's class take. */
export function dataOf(value: ObjectValue): unknown {
  return classOf(value).isPlain ? value.data : unpack(value.data);
}
