import { sdpa } from '../../core/formats/sdpa/solve.ts';
import {
  type Context,
  type Method,
  type Outcome,
  findMethod,
  isRecord,
  methods,
  nearestName,
  toJson,
} from '../../core/methods/index.ts';
import { readText } from '../files.ts';
import { EXIT, type Exit, UsageError, printJson } from '../output.ts';
import { ProgressLine } from '../progress.ts';

const FORM = 'The file must hold {"method": "...", "input": {...}}';

/** Python writes these bare, though JSON has no such numbers. Quoted text matches only to be skipped. */
const BARE_NON_FINITE = /"(?:[^"\\]|\\.)*"|(-?Infinity|NaN)/g;

function parseJson(text: string): unknown {
  if (text.trim() === '') throw new UsageError(`${FORM}, but it is empty.`);
  const json = text.replace(BARE_NON_FINITE, (whole, bare?: string) =>
    bare ? `"${bare}"` : whole,
  );
  try {
    return JSON.parse(json);
  } catch (error) {
    const reason = (error as Error).message.replace(
      / in JSON at position (\d+).*/,
      (_, offset: string) => ` on line ${json.slice(0, Number(offset)).split('\n').length}`,
    );
    throw new UsageError(`The file is not valid JSON: ${reason}.`);
  }
}

function methodNamed(name: string): Method {
  const method = findMethod(name);
  if (method) return method;
  const names = methods.map(({ info }) => info.name);
  const nearest = nearestName(name, names);
  const hint = nearest ? `Did you mean ${nearest}?` : `The methods are: ${names.join(', ')}.`;
  throw new UsageError(`There is no method "${name}". ${hint}`);
}

function solveJson(text: string, context: Partial<Context>): Outcome {
  const problem = parseJson(text);
  if (!isRecord(problem) || typeof problem.method !== 'string') {
    throw new UsageError(`${FORM}, but it names no "method".`);
  }
  const method = methodNamed(problem.method);
  if (!isRecord(problem.input)) throw new UsageError(`${FORM}, but it has no "input" object.`);
  return method.run(problem.input, context);
}

/** Under any other name, an SDPA file shows by its first comment or count. */
function isSdpa(file: string, text: string): boolean {
  return /\.dat-s$/i.test(file) || (!/\.json$/i.test(file) && /^\s*["*\d]/.test(text));
}

export async function solve(file: string): Promise<Exit> {
  const text = await readText(file);
  const line = new ProgressLine();
  const context: Partial<Context> = { progress: (progress) => line.show(progress) };
  const outcome = isSdpa(file, text) ? sdpa.run({ file: text }, context) : solveJson(text, context);
  line.erase();
  printJson(toJson(outcome));
  if (outcome.status === 'solved') return EXIT.done;
  return outcome.status === 'invalid' ? EXIT.badInput : EXIT.failed;
}
