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

function parseJson(text: string): unknown {
  if (text.trim() === '') throw new UsageError(`${FORM}, but it is empty.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = (error as Error).message.replace(
      / in JSON at position (\d+).*/,
      (_, offset: string) => ` on line ${text.slice(0, Number(offset)).split('\n').length}`,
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
  throw new UsageError(`There is no method ${name}. ${hint}`);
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

export async function solve(file: string): Promise<Exit> {
  const text = await readText(file);
  const line = new ProgressLine();
  const outcome = solveJson(text, { progress: (progress) => line.show(progress) });
  line.erase();
  printJson(toJson(outcome));
  if (outcome.status === 'solved') return EXIT.done;
  return outcome.status === 'invalid' ? EXIT.badInput : EXIT.failed;
}
