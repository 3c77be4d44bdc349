// What generated code says and holds, whatever its language.
import { type Matrix, symmetricRoot } from '../../linalg/index.ts';
import { type Controller, type Signal, labelOf } from '../../methods/index.ts';
import { FormatError } from '../errors.ts';
import { variableName } from '../names.ts';
import { exact } from '../write/numbers.ts';

export interface ControllerSource {
  /** The variable's name in the notebook. Only its letters and digits are used. */
  name: string;
  /** The method that designed it. */
  method?: string;
  controller: Controller;
  /** Whether y is an output and not the state, if that is known. */
  measuresOutput?: boolean;
  /** The sample time in seconds, if known: 0 for a stationary loop in continuous time. */
  dt?: number;
  /** Of a schedule in continuous time. */
  times?: readonly number[];
  /** What the entries of y and of u are. */
  signals?: Record<'y' | 'u', readonly Signal[]>;
  /** A sentence on which of several designs this is. */
  origin?: string;
}

/** Row by row, with the step as a first index where there are three. */
export interface Table {
  name: string;
  shape: number[];
  entries: Float64Array;
}

export interface Plan {
  /** The prefix of every public name. */
  name: string;
  kind: Controller['kind'];
  /** Lines of comment: the law, with its signs, and its timing. */
  about: string[];
  /** Users' names and units for the entries of y and u, where there are any. */
  labels: Record<'y' | 'u', string[]>;
  inputs: number;
  measurements: number;
  /** Of a dynamic controller. */
  order: number;
  steps: number;
  isContinuous: boolean;
  hasDither: boolean;
  tables: Table[];
}

function table(name: string, value: Matrix | readonly Matrix[]): Table {
  const pages = 'data' in value ? [value] : value;
  const { rows, columns } = pages[0];
  const entries = new Float64Array(pages.length * rows * columns);
  pages.forEach((page, k) => entries.set(page.data, k * rows * columns));
  if (entries.length === 0 || !entries.every(Number.isFinite)) {
    throw new FormatError(`The controller's ${name} is empty, or has an entry that is not finite.`);
  }
  return {
    name,
    shape: 'data' in value ? [rows, columns] : [pages.length, rows, columns],
    entries,
  };
}

/** A dynamic controller without states is a gain, and a dither of zero is none. */
function simplest(controller: Controller): Controller {
  if (controller.kind === 'scheduled') {
    const isDithered = controller.dither?.some(({ data }) => data.some((entry) => entry !== 0));
    return isDithered ? controller : { ...controller, dither: undefined };
  }
  const isStatic = controller.kind === 'dynamic' && controller.A.rows === 0;
  return isStatic ? { kind: 'gain', K: controller.D.times(-1) } : controller;
}

function tablesOf(controller: Controller): Table[] {
  if (controller.kind === 'gain') return [table('K', controller.K)];
  if (controller.kind === 'dynamic') {
    return (['A', 'B', 'C', 'D'] as const).map((name) => table(name, controller[name]));
  }
  const plan = [table('v', controller.v), table('r', controller.reference)];
  if (controller.kind === 'history') return [...plan, table('H', controller.H)];
  const dither = controller.dither
    ? [
        table(
          'F',
          controller.dither.map((covariance) => symmetricRoot(covariance)),
        ),
      ]
    : [];
  return [...plan, table('K', controller.K), ...dither];
}

function lawOf(controller: Controller, dt: number | undefined): string[] {
  switch (controller.kind) {
    case 'gain':
      return ['  u = -K y'];
    case 'dynamic':
      return [
        `  ${dt === 0 ? 'd(xi)/dt' : 'next xi'} = A xi + B y, from xi = 0`,
        '  u = C xi + D y',
      ];
    case 'history':
      return ['  u_k = v_k - sum over j = 0..k of H_kj (y_j - r_j)'];
    case 'scheduled':
      if (!controller.dither) return ['  u_k = v_k - K_k (y_k - r_k)'];
      return [
        '  u_k = v_k - K_k (y_k - r_k) + F_k w_k',
        'The design needs w_k to be fresh, independent standard normal numbers, one for each input.',
      ];
  }
}

/** T/N need not show the rounding of its division. */
const seconds = (dt: number): string => `${Number(dt.toPrecision(15))} s`;

function labelsOf(signals: readonly Signal[] = [], count: number): string[] {
  const isKnown = signals.length === count && signals.some(({ isNamed, unit }) => isNamed || unit);
  // Control characters could end a comment, or hide what follows it.
  return isKnown ? signals.map((signal) => labelOf(signal).replace(/[\p{C}\s]+/gu, ' ')) : [];
}

/** The lines of the opening comment. `entry` writes the zero-based index of a vector's entry. */
export function commentOf({ about, labels }: Plan, entry: (index: number) => string): string[] {
  const lists = Object.entries(labels)
    .filter(([, own]) => own.length > 0)
    .flatMap(([vector, own]) => ['', ...own.map((label, i) => `  ${vector}${entry(i)}: ${label}`)]);
  return [...about, ...lists];
}

function timingOf({ controller, dt, times }: ControllerSource): string[] {
  if ('v' in controller) {
    const steps = `The step k runs from 0 to ${controller.v.rows - 1}.`;
    if (!times)
      return dt
        ? [steps, `Call the step once every ${seconds(dt)}, and hold u in between.`]
        : [steps];
    return [
      steps,
      'Time is continuous: apply the law with step k throughout times_k <= t < times_(k+1).',
    ];
  }
  if (dt === undefined) return [];
  if (dt > 0) return [`Time is discrete: call the step once every ${seconds(dt)}.`];
  const duty =
    controller.kind === 'dynamic'
      ? 'integrate the derivative that the step returns'
      : 'sample much faster than the closed loop moves';
  return [`Time is continuous: ${duty}.`];
}

export function planOf(source: ControllerSource): Plan {
  const { method, measuresOutput, dt, times, signals, origin } = source;
  const controller = simplest(source.controller);
  const name = variableName(source.name, 'controller').slice(0, 40);
  const tables = tablesOf(controller);
  const shapeOf = (wanted: string): number[] | undefined =>
    tables.find((found) => found.name === wanted)?.shape;
  const [steps = 0, inputs] = shapeOf('v') ?? [0, (shapeOf('D') ?? tables[0].shape)[0]];
  const measurements = (shapeOf('r') ?? shapeOf('D') ?? tables[0].shape)[1];
  if (times)
    tables.push({ name: 'times', shape: [times.length], entries: Float64Array.from(times) });
  const y = measuresOutput ? "the plant's measured output" : "the plant's state";
  const about = [
    `The controller ${name}, ${method ? `designed by ${variableName(method, 'method')} in` : 'from'} Sigmapad.`,
    ...(origin ? [origin] : []),
    '',
    ...lawOf(controller, dt),
    '',
    'Signs are included: apply u to the plant as it is returned.',
    `y is ${measuresOutput === undefined ? 'the signal fed back' : y}. Its length is ${measurements}, and that of u is ${inputs}.`,
    ...timingOf({ ...source, controller }),
  ];
  const order = shapeOf('A')?.[0] ?? 0;
  const hasDither = shapeOf('F') !== undefined;
  return {
    name,
    kind: controller.kind,
    about,
    labels: { y: labelsOf(signals?.y, measurements), u: labelsOf(signals?.u, inputs) },
    inputs,
    measurements,
    order,
    steps,
    isContinuous: dt === 0,
    hasDither,
    tables,
  };
}

/** The rows of one page of a table, as text. */
export function rowsOf(
  { shape, entries }: Table,
  page: number,
  write: (x: number) => string,
): string[] {
  const columns = shape[shape.length - 1];
  const rows = shape.at(-2) ?? 1;
  return Array.from({ length: rows }, (_, i) => {
    const start = (page * rows + i) * columns;
    return Array.from(entries.subarray(start, start + columns), write).join(', ');
  });
}

/** As nested lists between the given brackets, in a spelling that C and Python both take for doubles. */
export function nestedLists(table: Table, [open, close]: string): string {
  const float = (x: number): string => exact(x).replace(/^-?\d+$/, '$&.0');
  const list = (items: string[]): string =>
    `${open}\n${items.map((item) => `    ${item.replaceAll('\n', '\n    ')},\n`).join('')}${close}`;
  const rows = (page: number): string[] =>
    rowsOf(table, page, float).map((row) => open + row + close);
  const { shape } = table;
  if (shape.length === 1) return rows(0)[0];
  return list(
    shape.length === 2 ? rows(0) : Array.from({ length: shape[0] }, (_, k) => list(rows(k))),
  );
}
