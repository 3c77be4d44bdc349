#!/usr/bin/env node
import type { Status } from '../core/methods/index.ts';
import { EXIT, type Exit, isBadInput, printJson } from './output.ts';

async function main(args: readonly string[]): Promise<Exit> {
  // Scripts call this form in loops, and loading the option parser takes as long as a small solve.
  if (args.length === 2 && args[0] === 'solve' && !args[1].startsWith('-')) {
    const { solve } = await import('./commands/solve.ts');
    return solve(args[1]);
  }
  const { runProgram } = await import('./program.ts');
  return runProgram(args);
}

/** What a command that promises JSON prints when it has no result. */
function failureAsJson(
  args: readonly string[],
  status: Status,
  message: string,
): object | undefined {
  if (args[0] === 'solve' || args[0] === 'inspect') return { status, message };
  if (args[0] !== 'run' || !args.includes('--json')) return undefined;
  return { values: {}, errors: [{ line: null, message }] };
}

function report(args: readonly string[], error: unknown): Exit {
  const expected = isBadInput(error);
  const message = expected ? error.message : `Sigmapad failed unexpectedly: ${String(error)}`;
  const json = failureAsJson(args, expected ? 'invalid' : 'stalled', message);
  if (json) printJson(json);
  if (!expected) console.error(error);
  else if (!json) console.error(`sigmapad: ${message}`);
  return expected ? EXIT.badInput : EXIT.failed;
}

const args = process.argv.slice(2);
void main(args)
  .catch((error: unknown) => report(args, error))
  .then((exit) => (process.exitCode = exit));
