// Other names for fields and results. They work everywhere, and forms and the manual show only the chosen one.
import type { FieldInfo } from './field.ts';
import { isList, isRecord } from './given.ts';
import { invalid } from './refusal.ts';

/** From each other name to the chosen one, which is that of a field or a result. */
export type Aliases = Readonly<Record<string, string>>;

type Given = Readonly<Record<string, unknown>>;
type Chosen<T, A extends Aliases> = A[keyof A] & keyof T;
type OtherNames<T, A extends Aliases> = {
  [Other in keyof A as A[Other] extends keyof T ? Other : never]: T[A[Other] & keyof T];
};

/** A result has each value under all of its names. */
export type AliasedResult<T, A> = A extends Aliases ? T & OtherNames<T, A> : T;

/** An input may use either name, in the records of a list too. */
export type AliasedInput<T, A> = A extends Aliases ? EitherName<T, A> : T;

type EitherName<T, A extends Aliases> = {
  [Name in keyof T as Exclude<Name, Chosen<T, A>>]: AliasedItems<T[Name], A>;
} & Partial<Pick<T, Chosen<T, A>> & OtherNames<T, A>>;

type AliasedItems<T, A extends Aliases> = T extends readonly (infer Item)[]
  ? [Chosen<Item, A>] extends [never]
    ? T
    : readonly EitherName<Item, A>[]
  : T;

/** Keys of pictures, handles, loosenings and refusals whose value names a field. */
const NAMING_KEYS = ['field', 'meanField', 'covarianceField'];

/** How one input spells its fields, and the way between that and the chosen names. */
export class Spelling {
  readonly input: Given;
  /** From each chosen name to the other one that was used. */
  private readonly used = new Map<string, string>();

  constructor(
    given: Given,
    fields: Readonly<Record<string, FieldInfo>>,
    private readonly aliases: Aliases,
  ) {
    this.input = this.chosenIn(given, fields);
  }

  /** A message or a field's path, with the names that the user wrote. */
  inWords(text: string): string {
    return this.used.size > 0 ? text.replace(/\w+/g, (word) => this.used.get(word) ?? word) : text;
  }

  /** Plain data that points at fields, so that an edit finds them in the user's text. */
  inData<Data>(data: Data): Data {
    return this.used.size > 0 ? (this.respelled(data) as Data) : data;
  }

  private respelled(data: unknown): unknown {
    if (Array.isArray(data)) return data.map((item) => this.respelled(item));
    if (!isRecord(data) || Object.getPrototypeOf(data) !== Object.prototype) return data;
    const entries = Object.entries(data).map(([key, value]) => {
      const isName = NAMING_KEYS.includes(key) && typeof value === 'string';
      return [key, isName ? this.inWords(value) : this.respelled(value)];
    });
    return Object.fromEntries(entries);
  }

  private chosenIn(given: Given, fields: Readonly<Record<string, FieldInfo>>): Given {
    const entries = Object.entries(given).map(([written, value]) => {
      const isOther = Object.hasOwn(this.aliases, written) && this.aliases[written] in fields;
      const name = isOther ? this.aliases[written] : written;
      if (isOther && name in given) {
        throw invalid(written, `${written} is another name for ${name}. Give only one of them.`);
      }
      if (isOther) this.used.set(name, written);
      const inner = Object.hasOwn(fields, name) ? fields[name].fields : undefined;
      const within = (item: unknown): unknown =>
        inner && isRecord(item) ? this.chosenIn(item, inner) : item;
      return [name, inner && isList(value) ? Array.from(value, within) : within(value)];
    });
    return Object.fromEntries(entries) as Given;
  }
}

export function withOtherNames<Result extends object>(result: Result, aliases: Aliases): Result {
  const present = Object.entries(aliases).filter(([, chosen]) => chosen in result);
  const others = present.map(([other, chosen]) => [other, result[chosen as keyof Result]] as const);
  return { ...result, ...Object.fromEntries(others) };
}
