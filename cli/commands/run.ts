import { isScriptName } from '../../core/notebook/file.ts';
import {
  type CellReport,
  designsOf,
  problemsOf,
  resultOf,
  runCells,
} from '../../core/notebook/run.ts';
import { readText } from '../files.ts';
import { EXIT, type Exit, UsageError, print, printJson } from '../output.ts';
import { ProgressLine } from '../progress.ts';
import { summarise, unsolvedLines } from '../summary.ts';

export interface RunFlags {
  json?: boolean;
  set?: string[];
}

function readSetting(setting: string): [name: string, expression: string] {
  const match = /^\s*([A-Za-z]\w*)\s*=(.*\S.*)$/s.exec(setting);
  if (!match) throw new UsageError(`--set takes name=expression, but got "${setting}".`);
  return [match[1], match[2].trim()];
}

export async function runFile(file: string, settings: string[] = []): Promise<CellReport[]> {
  const set = Object.fromEntries(settings.map(readSetting));
  const text = await readText(file);
  if (text.trim() === '') throw new UsageError(`${file} is empty.`);
  const line = new ProgressLine();
  const reports = await runCells(text, {
    script: isScriptName(file),
    set,
    progress: (progress) => line.show(progress),
  });
  line.erase();
  // Reporting success for a file that is no notebook would hide the mistake.
  if (reports.length === 0) {
    throw new UsageError(
      `${file} has no code cell. A cell is a fence tagged sigmapad, and a script's name ends in .m.`,
    );
  }
  return reports;
}

export async function run(file: string, flags: RunFlags): Promise<Exit> {
  const reports = await runFile(file, flags.set);
  const designs = designsOf(reports);
  if (flags.json) {
    printJson(resultOf(reports));
    for (const note of unsolvedLines(file, designs)) console.error(note);
  } else print(summarise(file, reports, designs));
  const failed =
    problemsOf(reports, 'error').length > 0 || designs.some(({ status }) => status !== 'solved');
  return failed ? EXIT.failed : EXIT.done;
}
