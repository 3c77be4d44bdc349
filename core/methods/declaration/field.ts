import { invalid } from './refusal.ts';
import { type Size, Sizes } from './sizes.ts';
import { nearestName } from './spelling.ts';

/** A field as plain data: forms, completion, hover help and the reference are made from it. */
export interface FieldInfo {
  kind:
    | 'number'
    | 'wholeNumber'
    | 'flag'
    | 'choice'
    | 'text'
    | 'labels'
    | 'vector'
    | 'matrix'
    | 'symmetric'
    | 'table'
    | 'record'
    | 'list'
    | 'function';
  /** One line. */
  help: string;
  shape: readonly Size[];
  rules: readonly string[];
  required: boolean;
  /** The default, or what leaving the field out means. */
  fallback?: string;
  /** The length of the list that may be given in place of one value. */
  perStep?: Size;
  choices?: readonly string[];
  /** The fields of a record, or of each record in a list. */
  fields?: Readonly<Record<string, FieldInfo>>;
}

/** Validates what was given for the field called `name`, or throws an `invalid` refusal. */
export type Reader<Value> = (given: unknown, name: string, sizes: Sizes) => Value;

/** A default that depends on the sizes. */
export interface Fallback<Given> {
  text: string;
  make: (sizes: Sizes, shape: readonly Size[]) => Given;
}

const isAbsent = (given: unknown): boolean => given === undefined || given === null;

/** An input of a method. Users write a `Given`; the solver receives a `Value`, and may trust it. */
export class Field<Given, Value, Required extends boolean = true> {
  /** Carries the types only. */
  declare readonly types?: { given: Given; required: Required };

  constructor(
    readonly info: FieldInfo,
    readonly read: Reader<Value>,
  ) {}

  /** May be left out; `meaning` says what that does. */
  optional(meaning = 'none'): Field<Given, Value | undefined, false> {
    return new Field({ ...this.info, required: false, fallback: meaning }, (given, name, sizes) =>
      isAbsent(given) ? undefined : this.read(given, name, sizes),
    );
  }

  default(
    fallback: Fallback<Given> | Extract<Given, number | string | boolean>,
  ): Field<Given, Value, false> {
    const { text, make }: Fallback<unknown> =
      typeof fallback === 'object'
        ? fallback
        : { text: JSON.stringify(fallback), make: () => fallback };
    return new Field({ ...this.info, required: false, fallback: text }, (given, name, sizes) =>
      this.read(isAbsent(given) ? make(sizes, this.info.shape) : given, name, sizes),
    );
  }

  /** Adds a rule. `fault` says what was found if the value breaks it, as in `it is 3`. */
  rule(text: string, fault: (value: Value) => string | undefined): Field<Given, Value, Required> {
    return new Field({ ...this.info, rules: [...this.info.rules, text] }, (given, name, sizes) => {
      const value = this.read(given, name, sizes);
      const found = fault(value);
      if (found !== undefined) throw invalid(name, `${name} must be ${text}, but ${found}.`);
      return value;
    });
  }

  /** Hands the solver another form of the value. */
  convert<Next>(
    change: (value: Value, name: string, sizes: Sizes) => Next,
  ): Field<Given, Next, Required> {
    return new Field(this.info, (given, name, sizes) =>
      change(this.read(given, name, sizes), name, sizes),
    );
  }
}

export function defineField<Given, Value>(
  info: Pick<FieldInfo, 'kind' | 'help'> & Partial<FieldInfo>,
  read: Reader<Value>,
): Field<Given, Value> {
  return new Field({ shape: [], rules: [], required: true, ...info }, read);
}

/** Fields are read in the order written, so a size is fixed before it is needed. */
export type Fields = Readonly<Record<string, { info: FieldInfo; read: Reader<unknown> }>>;

type Declared<F> = F extends { types?: infer Types } ? NonNullable<Types> : never;
type GivenOf<F> = Declared<F> extends { given: infer Given } ? Given : never;
type RequiredName<F extends Fields> = {
  [Name in keyof F]: Declared<F[Name]> extends { required: true } ? Name : never;
}[keyof F];

/** What a user passes. */
export type InputOf<F extends Fields> = { [Name in RequiredName<F>]: GivenOf<F[Name]> } & {
  [Name in Exclude<keyof F, RequiredName<F>>]?: GivenOf<F[Name]> | null;
};

/** What the solver receives. */
export type ValuesOf<F extends Fields> = { [Name in keyof F]: ReturnType<F[Name]['read']> };

export function describeFields(fields: Fields): Record<string, FieldInfo> {
  return Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field.info]));
}

/** Reads a whole record. `prefix` is its place in an outer one, such as `specs(2).`. */
export function readFields<F extends Fields>(
  fields: F,
  given: Readonly<Record<string, unknown>>,
  sizes: Sizes = new Sizes(),
  prefix = '',
): ValuesOf<F> {
  const names = Object.keys(fields);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const nearest = nearestName(unknown, names);
    const hint = nearest ? `Did you mean ${nearest}?` : `The fields are: ${names.join(', ')}.`;
    throw invalid(prefix + unknown, `There is no field ${prefix}${unknown}. ${hint}`);
  }
  const values = Object.entries(fields).map(([name, { info, read }]) => {
    if (info.required && isAbsent(given[name])) {
      throw invalid(prefix + name, `${prefix}${name} is required. ${info.help}`);
    }
    return [name, read(given[name], prefix + name, sizes)];
  });
  return Object.fromEntries(values) as ValuesOf<F>;
}
