// The values of the language. All are plain data, so they cross between workers as they are, and
// none is changed once made. Arrays are stored column by column, as MATLAB indexes them.

/** At least two sizes, with no trailing 1 beyond the second. */
export type Dims = readonly number[];

export type ElementType = 'double' | 'logical' | 'char';

/** Numbers, truth values (0 and 1) or text (UTF-16 code units). A scalar is 1×1. */
export interface NumericArray {
  readonly kind: 'array';
  readonly type: ElementType;
  readonly dims: Dims;
  readonly re: Float64Array;
  /** Present only if the array is complex. */
  readonly im?: Float64Array;
  /** The double-quoted strings of which this text consists: one for "a", two for ["a" "b"]. */
  readonly strings?: readonly string[];
}

export interface CellArray {
  readonly kind: 'cell';
  readonly dims: Dims;
  readonly items: readonly Value[];
}

/** Each field holds one value for each element. A plain struct is 1×1. */
export interface StructArray {
  readonly kind: 'struct';
  readonly dims: Dims;
  readonly fields: ReadonlyMap<string, readonly Value[]>;
}

export interface FunctionHandle {
  readonly kind: 'function';
  /** `@name`, or the whole of `@(x) ...`. */
  readonly source: string;
  readonly captured: ReadonlyMap<string, Value>;
}

/** What a design method returned. It reads like a struct. */
export interface Design {
  readonly kind: 'design';
  readonly method: string;
  readonly input: ReadonlyMap<string, Value>;
  /** The method's outcome, packed. */
  readonly outcome: unknown;
}

/** A value of a class made by `defineClass`, such as a linear system. */
export interface ObjectValue {
  readonly kind: 'object';
  readonly className: string;
  readonly data: unknown;
}

/** The kinds of value that have elements of their own. */
export type Collection = NumericArray | CellArray | StructArray;

export type Value = Collection | FunctionHandle | Design | ObjectValue;
