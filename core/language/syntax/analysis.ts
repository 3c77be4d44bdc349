// What a cell's text says about the names that it uses, without running it.
import type { Span } from '../outputs.ts';

export interface FunctionInfo extends Span {
  name: string;
  /** The whole definition, for a job's `functions`. */
  source: string;
  /** `[a, b] = name(x, y)` */
  signature: string;
  /** The names that it uses and does not assign: the functions that it calls. */
  calls: string[];
}

/** A place where a variable is assigned. The span is that of its name. */
export interface Definition extends Span {
  name: string;
  /** The right-hand side, if the statement is a plain `name = ...` outside any block. */
  value?: Span;
}

export interface Analysis {
  /**
   * The names that the cell may use before it assigns them. Each is a variable if a cell above
   * assigns it, and else a function.
   */
  reads: string[];
  /** Assigned or cleared by every run that ends without an error. */
  writes: string[];
  /** Assigned or cleared by some runs only. The others leave the value from above. */
  maybeWrites: string[];
  /** The functions that the cell defines. */
  functions: FunctionInfo[];
  /** In the order of the text. */
  definitions: Definition[];
}
