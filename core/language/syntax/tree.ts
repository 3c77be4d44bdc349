// The syntax tree that the evaluator, the analysis and the widgets read. Every node is a span.
import type { Span } from '../outputs.ts';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '\\' | '^' | '.*' | './' | '.\\' | '.^';
export type ComparisonOperator = '==' | '~=' | '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | '&' | '|';
export type UnaryOperator = '-' | '+' | '~' | "'" | ".'";

export interface Name extends Span {
  kind: 'name';
  name: string;
}

/** `value`, or `name=value`. */
export interface Argument extends Span {
  name?: Name;
  value: Expression;
}

/** `(...)`, `{...}`, `.name` or `.(expression)` after a value. */
export type Accessor = Span &
  (
    | { kind: 'parens' | 'braces'; args: Argument[] }
    | { kind: 'field'; name: string }
    | { kind: 'dynamicField'; name: Expression }
  );

/** A call or an indexing: which of the two depends on whether `base` names a variable. */
export interface Access extends Span {
  kind: 'access';
  base: Expression;
  accessors: Accessor[];
}

export interface Lambda extends Span {
  kind: 'lambda';
  /** `~` stands for an ignored one. */
  parameters: string[];
  body: Expression;
}

/** A large matrix of plain numbers. Its `rows` are made only if asked for, which is slow. */
export interface NumberTable {
  rows: number;
  columns: number;
  /** Column by column. */
  entries: Float64Array;
}

export type Expression =
  | Name
  | Access
  | Lambda
  | (Span &
      (
        | { kind: 'number'; value: number; imaginary: boolean }
        | { kind: 'text'; value: string; quoted: boolean }
        | { kind: 'colon' }
        | { kind: 'end' }
        | { kind: 'group'; inner: Expression }
        | { kind: 'matrix' | 'cell'; rows: Expression[][]; table?: NumberTable }
        | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
        | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
        | { kind: 'shortCircuit'; operator: '&&' | '||'; left: Expression; right: Expression }
        | { kind: 'range'; start: Expression; step?: Expression; stop: Expression }
        | { kind: 'handle'; name: string }
      ));

/** What is assigned: a variable or a part of it. The name `~` drops the value. */
export interface Target extends Span {
  name: string;
  accessors: Accessor[];
}

export interface Assignment extends Span {
  kind: 'assignment';
  targets: Target[];
  /** The `+` of `+=`. */
  operator?: ArithmeticOperator;
  value: Expression;
  /** Whether a `;` hides the result. */
  silent: boolean;
}

export interface FunctionDefinition extends Span {
  kind: 'function';
  name: Name;
  parameters: string[];
  outputs: string[];
  body: Statement[];
}

export type Statement =
  | Assignment
  | FunctionDefinition
  | (Span &
      (
        | { kind: 'expression'; value: Expression; silent: boolean }
        /** `hold on` */
        | { kind: 'command'; name: Name; words: string[]; silent: boolean }
        | {
            kind: 'if';
            branches: { condition: Expression; body: Statement[] }[];
            otherwise: Statement[];
          }
        | {
            kind: 'switch';
            subject: Expression;
            cases: { match: Expression; body: Statement[] }[];
            otherwise: Statement[];
          }
        | { kind: 'for'; variable: Name; values: Expression; body: Statement[] }
        | { kind: 'while'; condition: Expression; body: Statement[] }
        /** Octave's `do ... until condition` */
        | { kind: 'until'; condition: Expression; body: Statement[] }
        | { kind: 'try'; body: Statement[]; caught?: Name; handler: Statement[] }
        | { kind: 'break' | 'continue' | 'return' }
      ));
