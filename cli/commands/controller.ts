import { type CodeLanguage, writeController } from '../../core/formats/controller/index.ts';
import { controllerOf } from '../../core/language/methods/controller.ts';
import { problemsOf, workspaceOf } from '../../core/notebook/run.ts';
import { EXIT, type Exit, UsageError, print } from '../output.ts';
import { runFile } from './run.ts';

export interface ControllerFlags {
  language: CodeLanguage;
  set?: string[];
}

export async function controller(
  file: string,
  name: string,
  flags: ControllerFlags,
): Promise<Exit> {
  const reports = await runFile(file, flags.set);
  // After an error the name could still hold an earlier design than the one that was meant.
  const errors = problemsOf(reports, 'error');
  for (const { line, message } of errors) console.error(`${file}:${line}: error: ${message}`);
  if (errors.length > 0) return EXIT.failed;
  const value = workspaceOf(reports).get(name);
  if (!value) throw new UsageError(`${file} has no variable ${name}.`);
  print(writeController(controllerOf(value, name), flags.language).text.trimEnd());
  return EXIT.done;
}
