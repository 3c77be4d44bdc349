import { LIMITS } from '../../limits.ts';
import { Refusal, choice, readFields, text } from '../../methods/index.ts';
import type { Builtin, Call, Returned } from '../builtin.ts';
import type { Answer, Batch } from '../job.ts';
import { drawPictures } from '../library/index.ts';
import { NamedInput } from '../methods/call.ts';
import { outcomeOf, statusToldBy } from '../methods/design.ts';
import { overlay } from '../methods/overlay.ts';
import {
  type FunctionHandle,
  LimitError,
  type Value,
  isVectorDims,
  mismatch,
  numel,
  rowVector,
  scalar,
  toTexts,
} from '../values/index.ts';
import { type View, sweepPicture } from './sweep-picture.ts';
import { type Sweep, type SweepPoint, sweeps } from './swept.ts';

function toHandle(value: Value, what: string): FunctionHandle {
  if (value.kind === 'function') return value;
  throw mismatch(what, 'a function, such as @(r) diskVariance(..., radius=r)', value);
}

function toItems(value: Value, what: string): readonly Value[] {
  const count = numel(value);
  if (count > LIMITS.sweepValues)
    throw new LimitError('The sweep is too long', 'sweepValues', 'values');
  if (value.kind === 'cell' && count > 0) return value.items;
  const isReal = value.kind === 'array' && value.type !== 'char' && !value.im;
  if (isReal && count > 0 && (count === 1 || isVectorDims(value.dims))) {
    return Array.from(value.re, (entry) => scalar(entry, value.type));
  }
  throw mismatch(what, 'a vector of real numbers, or a cell array, with a value at least', value);
}

/** A design counts by its status. So does one whose missing result ended the function. */
function pointOf(answer: Answer | undefined): SweepPoint {
  if (!answer) return { status: 'pending' };
  const result = answer.assigned.get('answer');
  if (result?.kind === 'design') {
    const { status, message } = outcomeOf(result);
    return { status, message, result };
  }
  const error = answer.problems.find(({ severity }) => severity === 'error');
  if (!error) return { status: 'solved', result };
  return { status: statusToldBy(error.message) ?? 'failed', message: error.message };
}

/** What the calls printed and warned of, in their order, apart from what their statuses say. */
function relay(call: Call, answers: readonly Answer[], points: readonly SweepPoint[]): void {
  answers.forEach(({ outputs, problems }, k) => {
    for (const output of outputs) {
      if (output.kind === 'text') call.print(output.text);
      else if (output.kind !== 'control') call.show(output);
    }
    for (const { severity, message } of problems) {
      const isNews = severity === 'warning' && statusToldBy(message) !== points[k].status;
      if (isNews) call.warn(`At value ${k + 1}: ${message}`, 0);
    }
  });
  const failed = points.filter(({ status }) => status === 'failed');
  if (failed.length === 0) return;
  const { message = '' } = failed[0];
  if (failed.length === points.length) throw call.error(message, 0);
  const first = points.indexOf(failed[0]) + 1;
  call.warn(
    `${failed.length} of the ${points.length} values failed. At value ${first}: ${message}`,
    1,
  );
}

function run(call: Call): Returned {
  const [callee, items, given] = [call.read(0, toHandle), call.read(1, toItems), call.value(1)];
  const parameter = /^@\(\s*(\w+)/.exec(callee.source)?.[1] ?? 'value';
  const values = given.kind === 'array' ? rowVector(given.re, given.type) : given;
  const sweepOf = (batch: Batch): Sweep => ({ parameter, values, points: batch.map(pointOf) });

  let done = 0;
  const onNews = (batch: Batch): void => {
    call.preview(() => [{ kind: 'figure', pictures: [sweepPicture(sweepOf(batch))] }]);
    call.progress({ stage: 'Sweeping', iteration: done, fraction: done++ / items.length });
  };
  try {
    const answers = call.invokeApart(callee, items, onNews);
    const sweep = sweepOf(answers);
    relay(call, answers, sweep.points);
    if (call.nargout > 0) return sweeps.wrap(sweep);
    drawPictures(call, [sweepPicture(sweep)]);
    return undefined;
  } finally {
    call.preview(undefined);
  }
}

const VIEW_FIELDS = {
  x: text('A result.').optional('the swept values'),
  y: text('A result, or several.').optional('the first result'),
  log: choice(['none', 'x', 'y', 'xy'], 'The axes that are logarithmic.').default('none'),
};

function viewOf(options: NamedInput): View {
  const given = options.values.get('y');
  const y = given && toTexts(given, 'y');
  const { x, log } = readFields(VIEW_FIELDS, { ...options.data(), y: undefined });
  return { x, y, log };
}

function draw(call: Call): void {
  const firstOption = call.args.findIndex((value) => !sweeps.is(value));
  const count = firstOption < 0 ? call.args.length : firstOption;
  const options = new NamedInput(call, count, 'plot(s, y="cost")');
  try {
    const view = viewOf(options);
    const drawn = call
      .rest(0)
      .slice(0, count)
      .flatMap((value, k) => {
        const sweep = sweeps.unwrap(value);
        const name = call.sourceOf(k) ?? `sweep ${k + 1}`;
        return sweep ? { name, pictures: [sweepPicture(sweep, view)] } : [];
      });
    drawPictures(call, drawn.length === 1 ? drawn[0].pictures : overlay(drawn));
  } catch (error) {
    throw error instanceof Refusal ? call.error(error.message, options.keyOf(error.field)) : error;
  }
}

export const sweepFunctions: readonly Builtin[] = [
  {
    name: 'sweep',
    category: 'Studying a design',
    signatures: ['sweep(@(x) ..., values)', 's = sweep(@(x) ..., values)'],
    help: 'Calls a function that gives a design, or numbers, at each value, on several workers at once. s.cost is then a tradeoff curve.',
    arity: [2, 2],
    run,
  },
  {
    name: 'plot',
    category: 'Plotting',
    signatures: ['plot(s, y=["cost" "effort"], x="density", log="y")'],
    help: 'Draws results of a sweep, or of several, against the swept values or another result.',
    arity: [1, Infinity],
    anyNamed: true,
    when: (args) => sweeps.is(args.at(0)),
    run: draw,
  },
];
