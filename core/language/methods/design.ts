// A design: what a method returned, with the input that it was given.
import {
  type Method,
  type Outcome,
  type PlantView,
  Refusal,
  type Status,
  findMethod,
} from '../../methods/index.ts';
import {
  type Design,
  LanguageError,
  type StructArray,
  type Value,
  mismatch,
  pack,
  unpack,
} from '../values/index.ts';
import { type Invoke, dataToValue, fieldToData } from './data.ts';

export function makeDesign(method: Method, input: Design['input'], outcome: object): Design {
  return { kind: 'design', method: method.info.name, input, outcome: pack(outcome) };
}

export function toDesign(value: Value, what: string): Design {
  if (value.kind !== 'design') throw mismatch(what, 'the result of a design method', value);
  return value;
}

export function methodOf(design: Pick<Design, 'method'>): Method {
  const method = findMethod(design.method);
  if (!method) throw new Error(`There is no method ${design.method}.`);
  return method;
}

export function outcomeOf(design: Design): Outcome & Readonly<Record<string, unknown>> {
  return unpack(design.outcome) as Outcome & Record<string, unknown>;
}

/** What the method's `pictures` and `loop` take as the result. A refusal has none. */
export function resultOf(design: Design): object | undefined {
  const outcome = outcomeOf(design);
  return outcome.checks ? outcome : undefined;
}

/** The input as `method.run` takes it. */
export function inputData(
  input: ReadonlyMap<string, Value>,
  invoke: Invoke,
): Record<string, unknown> {
  return Object.fromEntries(
    [...input].map(([name, value]) => [name, fieldToData(name, value, invoke)]),
  );
}

export const outsideCell: Invoke = () => {
  throw new LanguageError('A function handle can be called only from a cell.');
};

const views = new WeakMap<Design, PlantView | undefined>();

/** The design's time and signals. Undefined if it has no plant, or its input was refused. */
export function plantViewOf(design: Design, invoke = outsideCell): PlantView | undefined {
  const method = methodOf(design);
  try {
    if (method.info.plant && !views.has(design))
      views.set(design, method.plant(inputData(design.input, invoke)));
    return views.get(design);
  } catch (error) {
    if (error instanceof Refusal || error instanceof LanguageError) return undefined;
    throw error;
  }
}

const structs = new WeakMap<Design, StructArray>();

export function designFields(design: Design): StructArray {
  const fields = structs.get(design) ?? (dataToValue(outcomeOf(design)) as StructArray);
  structs.set(design, fields);
  return fields;
}

/** How every message about an unsolved design begins. */
export const designIs = (status: Status): string => `The design is ${status}`;

/** The status in such a message. Undefined for any other. */
export function statusToldBy(message: string): Status | undefined {
  const statuses = ['infeasible', 'unbounded', 'stalled'] as const;
  return statuses.find((status) => message.includes(designIs(status)));
}

/** Why a design lacks a result that its method declares. */
export function missingFromDesign(design: Design, name: string): string | undefined {
  const { results, aliases = {} } = methodOf(design).info;
  const chosen = Object.hasOwn(aliases, name) ? aliases[name] : name;
  if (!Object.hasOwn(results, chosen)) return undefined;
  const { status, message } = outcomeOf(design);
  if (status !== 'solved') return `${designIs(status)}, so it has no ${name}. ${message}`;
  return `This design has no ${name}, which only some inputs give: ${results[chosen]}`;
}
