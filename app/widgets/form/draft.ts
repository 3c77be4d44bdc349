// A first call of a method: its example, with the names defined above wherever they fit.
import type { MethodInfo } from '../../../core/methods/index.ts';
import type { Variable } from '../../host.ts';
import { appended } from '../text/arguments.ts';
import { Script, callsIn } from '../text/script.ts';
import { groupsOf } from './constraints.ts';
import { Sizes, fitted, isNumeric, sizesOf } from './shapes.ts';
import { starterFor } from './starters.ts';

export interface Draft {
  text: string;
  /** The variable that it assigns. */
  name: string;
  /** The names from above that it uses. */
  uses: string[];
}

/** Wraps its lines, with the arguments under one another. */
function callText(head: string, args: readonly (readonly [string, string])[]): string {
  const items = args.map(([name, value]) => `${name}=${value}`);
  const open = `${head}(`;
  const body = items
    .slice(1)
    .reduce(
      (text, item) => text + appended(text, open.length, text.length, item),
      open + (items.at(0) ?? ''),
    );
  return `${body})`;
}

export function freeName(stem: string, taken: readonly string[]): string {
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}${count}`;
  return name;
}

function exampleSizes({ name, example, fields }: MethodInfo): Sizes {
  const cell = { id: 'example', text: callText(name, Object.entries(example)) };
  const call = callsIn(cell).at(0);
  return call ? sizesOf(new Script([cell]), call, fields, []) : new Sizes();
}

/** The fields that a variable of the same name can fill, and the sizes that these fix. */
function matches(
  method: MethodInfo,
  variables: readonly Variable[],
): { uses: string[]; sizes: Sizes } {
  let sizes = new Sizes();
  const uses: string[] = [];
  for (const [name, field] of Object.entries(method.fields)) {
    // A sample time belongs to the plant, although a method's example may do without one.
    const wanted = field.required || name in method.example || name === 'dt';
    const variable = variables.filter(isNumeric).find((other) => other.name === name);
    const next = wanted && variable && fitted(name, field, variable, sizes);
    if (!next) continue;
    sizes = next;
    uses.push(name);
  }
  return { uses, sizes };
}

export function draftCall(
  method: MethodInfo,
  variables: readonly Variable[],
  taken: readonly string[],
): Draft {
  const { fields, example } = method;
  const { uses, sizes } = matches(method, variables);
  const usual = exampleSizes(method);
  const resized = (field: MethodInfo['fields'][string]): boolean =>
    field.shape.some((size) => (sizes.get(size) ?? usual.get(size)) !== usual.get(size)) ||
    Object.values(field.fields ?? {}).some(resized);
  const misfits = Object.keys(example).filter(
    (name) => !uses.includes(name) && resized(fields[name]),
  );
  // A bound goes with its normal.
  const dropped = groupsOf(fields).flatMap((group) =>
    misfits.includes(group[0]) && !fields[group[0]].required ? group : [],
  );

  const args = Object.entries(fields).flatMap(([name, field]): [string, string][] => {
    if (dropped.includes(name)) return [];
    if (uses.includes(name)) return [[name, name]];
    if (!(name in example)) return [];
    if (
      !misfits.includes(name) ||
      (/^-?[\d.]+(e-?\d+)?$/.test(example[name]) &&
        field.kind !== 'matrix' &&
        usual.get(field.shape[0]) !== 1)
    ) {
      return [[name, example[name]]];
    }
    if (!field.required) return [];
    const starter = starterFor(field, sizes);
    if (field.kind === 'matrix') {
      const [rows, columns] = field.shape.map((size) => sizes.get(size));
      field.shape.forEach((size) =>
        sizes.match(size, sizes.get(size) ?? rows ?? columns ?? 1, name),
      );
    }
    return [[name, starter]];
  });
  const name = freeName('design', taken);
  const text = `${callText(`${name} = ${method.name}`, args)}\nplot(${name})`;
  return { text, name, uses: uses.filter((used) => !dropped.includes(used)) };
}
