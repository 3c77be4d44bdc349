// A first call of a method: its example, with the names defined above wherever they fit.
import type { FieldInfo, MethodInfo } from '../../../core/methods/index.ts';
import type { Variable } from '../../host.ts';
import { appended } from '../text/arguments.ts';
import { entriesOf } from '../text/entries.ts';
import { fieldOf } from '../text/follow.ts';
import type { Call } from '../text/nodes.ts';
import { matrixText, tabulate } from '../text/numerals.ts';
import { Script, type Site, callsIn } from '../text/script.ts';
import { groupsOf } from './constraints.ts';
import { Sizes, fitted, isArray, isNumeric, shapeOf, sizesOf } from './shapes.ts';
import { starterFor } from './starters.ts';

export interface Draft {
  text: string;
  /** The names from above that it uses. */
  uses: string[];
}

type Arguments = Readonly<Record<string, string>>;

/** Wraps its lines, with the arguments under one another. */
function callText(head: string, args: Arguments): string {
  const [first = '', ...rest] = Object.entries(args).map(([name, value]) => `${name}=${value}`);
  const open = `${head}(`;
  const add = (text: string, item: string): string =>
    text + appended(text, open.length, text.length, item);
  return `${rest.reduce(add, open + first)})`;
}

function parsed(args: Arguments): { script: Script; call: Site<Call> } {
  const cell = { id: 'draft', text: callText('method', args) };
  return { script: new Script([cell]), call: callsIn(cell)[0] };
}

export function freeName(stem: string, taken: readonly string[]): string {
  let name = stem;
  for (let count = 2; taken.includes(name); count++) name = `${stem}${count}`;
  return name;
}

/** The example's value in the size that is now needed, or undefined if it is better left out. */
function resized(
  field: FieldInfo,
  entries: string[][] | undefined,
  sizes: Sizes,
): string | undefined {
  const size = sizes.get(field.shape.at(0) ?? 1) ?? 1;
  const flat = entries?.flat() ?? [];
  if (field.kind === 'symmetric' && Number(flat.at(0)) > 0) {
    return flat[0] === '1' ? `eye(${size})` : `${flat[0]}*eye(${size})`;
  }
  // A point can gain coordinates. Limits for one plant say nothing of another.
  const isPoint = field.kind === 'vector' && field.rules.every((rule) => rule.startsWith('NaN'));
  if (isPoint && entries && size <= 16)
    return matrixText(tabulate(1, size, (_, k) => flat.at(k) ?? '0'));
  return field.required ? starterFor(field, sizes) : undefined;
}

export function draftCall(
  method: MethodInfo,
  variables: readonly Variable[],
  taken: readonly string[],
): Draft {
  const { fields, example } = method;
  const { script, call } = parsed(example);
  const usual = sizesOf(script, call, fields, []);
  const args: Record<string, string> = {};
  const uses: string[] = [];
  const leftOut = new Set<string>();

  Object.entries(fields).forEach(([name, field], index) => {
    // A bound goes with its normal.
    const orphaned = groupsOf(fields).some(
      (group) => group.includes(name) && leftOut.has(group[0]),
    );
    // A sample time belongs to the plant, although a method's example may do without one.
    if (orphaned || !(name in example || name === 'dt')) return;
    const draft = parsed(args);
    const earlier = Object.fromEntries(Object.entries(fields).slice(0, index));
    const sizes = sizesOf(draft.script, draft.call, earlier, variables);
    const variable = variables.filter(isNumeric).find((other) => other.name === name);
    if (variable && fitted(name, field, variable, sizes)) {
      args[name] = name;
      uses.push(name);
      return;
    }
    const site = fieldOf(script, call, name);
    if (!site) return;
    const differs = ({ shape, fields: inner = {} }: FieldInfo): boolean =>
      shape.some((size) => (sizes.get(size) ?? usual.get(size)) !== usual.get(size)) ||
      Object.values(inner).some(differs);
    const shape = isArray(field) ? shapeOf(script, site, []) : undefined;
    const fits = uses.length === 0 || (shape ? fitted(name, field, shape, sizes) : !differs(field));
    const value = fits ? example[name] : resized(field, entriesOf(script, site), sizes);
    if (value === undefined) leftOut.add(name);
    else args[name] = value;
  });

  const name = freeName('design', taken);
  const inOrder = Object.keys({ ...example, ...args }).filter((field) => field in args);
  const ordered = Object.fromEntries(inOrder.map((field) => [field, args[field]]));
  return { text: `${callText(`${name} = ${method.name}`, ordered)}\nplot(${name})`, uses };
}
