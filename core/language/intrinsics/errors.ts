// Raising errors and warnings. A caught error is a struct with `message` and `identifier`.
import type { Builtin, Call } from '../builtin.ts';
import { fieldOf } from '../operations/index.ts';
import {
  LanguageError,
  type Value,
  isText,
  isTrue,
  sameDims,
  struct,
  toArray,
  toText,
} from '../values/index.ts';

const category = 'Errors';

interface Report {
  message: string;
  identifier: string;
}

/** From `(text)`, `(format, ...)`, `(identifier, format, ...)` or a caught error. */
function reportOf(call: Call, args: readonly Value[]): Report {
  const [first] = args;
  if (first.kind === 'struct') {
    const field = (name: string): string =>
      first.fields.get(name)?.length ? toText(fieldOf(first, name)[0], name) : '';
    return { message: field('message'), identifier: field('identifier') };
  }
  const head = toText(first, 'A message');
  if (args.length === 1) return { message: head.replace(/(\\n|\s)+$/, ''), identifier: '' };
  const hasIdentifier = /^[A-Za-z][\w-]*(:[\w-]+)+$/.test(head);
  const [formatted] = call.invoke('sprintf', hasIdentifier ? args.slice(1) : args);
  return { message: toText(formatted).trimEnd(), identifier: hasIdentifier ? head : '' };
}

function raise(call: Call, args: readonly Value[]): void {
  const { message, identifier } = reportOf(call, args);
  if (message !== '') throw new LanguageError(message, undefined, identifier);
}

const newSettings = (): { isOn: boolean } => ({ isOn: true });

function warning(call: Call): void {
  const settings = call.state(newSettings);
  const word = isText(call.args[0]) ? call.text(0) : '';
  if (word !== 'on' && word !== 'off') {
    const { message } = reportOf(call, call.args);
    if (settings.isOn) call.warn(message);
  } else if (!call.has(1) || call.text(1) === 'all') settings.isOn = word === 'on';
}

/** Octave's `assert(found, wanted, tolerance)`. A negative tolerance is relative. */
function isNear(call: Call): boolean {
  const [found, wanted] = [call.read(0, toArray), call.array(1)];
  const tolerance = call.has(2) ? call.number(2) : 0;
  if (!sameDims(found.dims, wanted.dims)) return false;
  return wanted.re.every((re, k) => {
    const [im, foundIm] = [wanted.im?.[k] ?? 0, found.im?.[k] ?? 0];
    const allowed = tolerance < 0 ? -tolerance * Math.hypot(re, im) : tolerance;
    return (
      (Object.is(re, found.re[k]) && im === foundIm) ||
      Math.hypot(re - found.re[k], im - foundIm) <= allowed
    );
  });
}

function assert(call: Call): void {
  const compares = call.args.length > 1 && !isText(call.args[1]);
  const report = compares ? [] : call.rest(1);
  if (compares ? isNear(call) : call.read(0, isTrue)) return;
  if (report.length > 0) raise(call, report);
  const wanted = compares ? ` == ${call.sourceOf(1) ?? ''}` : '';
  throw call.error(`The assertion ${call.sourceOf(0) ?? ''}${wanted} failed.`);
}

const rethrow = (name: string): Builtin => ({
  name,
  category,
  signatures: [`${name}(err)`],
  help: 'Raises an error that was caught, or made by MException.',
  arity: [1, 1],
  run: (call) => raise(call, call.args),
});

export const errorFunctions: readonly Builtin[] = [
  {
    name: 'error',
    category,
    signatures: ['error(format, ...)', 'error(identifier, format, ...)'],
    help: 'Stops the cell with a message, formatted as by sprintf.',
    arity: [1, Infinity],
    run: (call) => raise(call, call.args),
  },
  {
    name: 'warning',
    category,
    signatures: ['warning(format, ...)', 'warning off'],
    help: 'Marks its place in the cell with a message, and goes on.',
    arity: [1, Infinity],
    run: warning,
  },
  {
    name: 'assert',
    category,
    signatures: [
      'assert(condition)',
      'assert(condition, format, ...)',
      'assert(found, wanted, tolerance)',
    ],
    help: 'Stops the cell unless the condition holds.',
    arity: [1, Infinity],
    run: assert,
  },
  {
    name: 'MException',
    category,
    signatures: ['err = MException(identifier, format, ...)'],
    help: 'An error to throw: a struct with a message and an identifier.',
    arity: [2, Infinity],
    run: (call) => struct({ ...reportOf(call, call.args) }),
  },
  rethrow('throw'),
  rethrow('rethrow'),
  {
    name: 'getReport',
    category,
    signatures: ['text = getReport(err)'],
    help: 'The message of a caught error.',
    arity: [1, 1],
    run: (call) => reportOf(call, call.args).message,
  },
];
