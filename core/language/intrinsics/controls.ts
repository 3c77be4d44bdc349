// A control is a call whose first argument the page rewrites. To the program it is just that value.
import { brief } from '../../methods/index.ts';
import type { ArgumentKey, Builtin, Call } from '../builtin.ts';
import { valueToJson } from '../json.ts';
import type { Control } from '../outputs.ts';
import { parse } from '../syntax/parse.ts';
import {
  type Value,
  describeValue,
  isNumeric,
  isText,
  isTrue,
  isVectorDims,
  quotedText,
  scalar,
  toText,
  toTexts,
} from '../values/index.ts';

const category = 'Controls';
const label = 'The text beside the control; the name of the variable by default.';

/** An option may also be given by position. */
function keyOf(call: Call, name: string, position: number): ArgumentKey | undefined {
  return [name, position].find((key) => call.has(key));
}

function show(call: Call, control: Control): void {
  const text = call.has('label') ? call.text('label') : undefined;
  if (call.isInCell(0))
    call.show({ kind: 'control', control, valueSpan: call.spanOf(0), label: text });
  else call.warn(`A ${call.name} shows only where its call is written in the cell being run.`);
}

function slider(call: Call): number {
  const finite = (key: ArgumentKey): number => {
    const number = call.number(key);
    if (!Number.isFinite(number)) throw call.error("A slider's numbers must be finite.", key);
    return number;
  };
  const [minKey, maxKey, stepKey] = ['min', 'max', 'step'].map((name, k) =>
    keyOf(call, name, k + 1),
  );
  const log = call.has('log') && call.read('log', isTrue);
  const value = finite(0);
  // The default range must not follow the value, or it would move under the pointer.
  const min = minKey === undefined ? (log ? 0.001 : 0) : finite(minKey);
  const max = maxKey === undefined ? (log ? 1000 : 1) : finite(maxKey);
  const step = stepKey === undefined ? undefined : finite(stepKey);
  const range = `${brief(min)} and ${brief(max)}`;
  if (min >= max)
    throw call.error(`min must be below max, but they are ${range}.`, maxKey ?? minKey);
  if (log && min <= 0) throw call.error('A log slider needs a positive min.', minKey);
  if (step !== undefined && step <= 0) throw call.error('step must be positive.', stepKey);
  if (value < min || value > max) {
    call.warn(`${brief(value)} is not between the slider's min and max, ${range}.`, 0);
  }
  show(call, { kind: 'slider', value, min, max, step, log });
  return value;
}

function choicesOf(call: Call, key: ArgumentKey): readonly Value[] {
  const given = call.value(key);
  if (given.kind === 'cell' && given.items.length > 0) return given.items;
  if (isText(given)) return toTexts(given).map(quotedText);
  if (isNumeric(given) && !given.im && isVectorDims(given.dims) && given.re.length > 0) {
    return Array.from(given.re, (number) => scalar(number, given.type));
  }
  throw call.error(
    `The choices must be a cell array or a vector, not ${describeValue(given)}.`,
    key,
  );
}

/** Each choice as it is written in the call, where they are listed there one by one. */
function writtenChoices(source: string, count: number): string[] | undefined {
  const list = parse(source).statements.at(0);
  if (list?.kind !== 'expression' || !('rows' in list.value)) return undefined;
  const elements = list.value.rows.length === 1 ? list.value.rows[0] : list.value.rows.flat();
  const isGrid = list.value.rows.length > 1 && elements.length > list.value.rows.length;
  if (isGrid || elements.length !== count) return undefined;
  return elements.map(({ from, to }) => source.slice(from, to));
}

function literalOf(choice: Value): string | undefined {
  if (isText(choice)) return `'${toText(choice).replaceAll("'", "''")}'`;
  if (!isNumeric(choice) || choice.re.length !== 1 || choice.im) return undefined;
  const [number] = choice.re;
  return choice.type === 'logical' ? String(number === 1) : String(number).replace('inity', '');
}

function select(call: Call): Value {
  const key = keyOf(call, 'choices', 1);
  if (key === undefined) throw call.error("select needs choices, as in select('a', {'a', 'b'}).");
  const values = choicesOf(call, key);
  const listed = call.sourceOf(key) ?? '';
  const written = writtenChoices(listed, values.length);
  const labels = call.has('labels') ? call.read('labels', toTexts) : undefined;
  if (labels && labels.length !== values.length) {
    throw call.error(`There are ${values.length} choices, but ${labels.length} labels.`, 'labels');
  }
  const choices = values.map((choice, k) => {
    const source = written?.[k] ?? literalOf(choice) ?? `${listed}{${k + 1}}`;
    return { source, label: labels?.[k] ?? (isText(choice) ? toText(choice) : source) };
  });
  const fingerprint = (value: Value): string => JSON.stringify(valueToJson(value));
  const chosen = values.map(fingerprint).indexOf(fingerprint(call.value(0)));
  if (chosen < 0) {
    const sources = choices.map(({ source }) => source).join(', ');
    throw call.error(`The value of a select must be one of its choices: ${sources}.`, 0);
  }
  show(call, { kind: 'select', chosen, choices });
  return call.value(0);
}

function toggle(call: Call): boolean {
  const number = call.number(0);
  if (number !== 0 && number !== 1) throw call.error('A toggle is true or false.', 0);
  show(call, { kind: 'toggle', value: number === 1 });
  return number === 1;
}

export const controls: readonly Builtin[] = [
  {
    name: 'slider',
    category,
    signatures: ['x = slider(value, min=0, max=1)', 'x = slider(value, min, max, step)'],
    help: 'A number with a slider. Dragging it rewrites the first argument.',
    named: {
      min: 'The left end: 0 by default, or 0.001 on a log slider.',
      max: 'The right end: 1 by default, or 1000 on a log slider.',
      step: 'The spacing of the values that it stops at.',
      log: 'Whether equal distances stand for equal ratios.',
      label,
    },
    arity: [1, 4],
    run: slider,
  },
  {
    name: 'select',
    category,
    signatures: ["x = select(value, {'a', 'b'})", 'x = select(value, [1 2 5])'],
    help: 'One of several values, chosen from a list.',
    named: {
      choices: 'A cell array or a vector of the values to choose from.',
      labels: 'A cell array with the text that the list shows for each choice.',
      label,
    },
    arity: [1, 2],
    run: select,
  },
  {
    name: 'toggle',
    category,
    signatures: ['on = toggle(true)'],
    help: 'True or false, with a switch.',
    named: { label },
    arity: [1, 1],
    run: toggle,
  },
];
