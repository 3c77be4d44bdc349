// A controller as source code, with its gains at full precision and a function for one step.
import { cCode } from './c.ts';
import { matlabCode } from './matlab.ts';
import { type ControllerSource, planOf } from './plan.ts';
import { pythonCode } from './python.ts';

export type { ControllerSource };

const WRITERS = {
  matlab: { extension: 'm', write: matlabCode },
  python: { extension: 'py', write: pythonCode },
  c: { extension: 'c', write: cCode },
};

export type CodeLanguage = keyof typeof WRITERS;

export interface CodeFile {
  /** MATLAB finds a function by the name of its file. */
  fileName: string;
  text: string;
}

export function writeController(source: ControllerSource, language: CodeLanguage): CodeFile {
  const plan = planOf(source);
  const { extension, write } = WRITERS[language];
  const text = `${write(plan).join('\n').replace(/ \n/g, '\n')}\n`;
  return { fileName: `${plan.name}_step.${extension}`, text };
}
