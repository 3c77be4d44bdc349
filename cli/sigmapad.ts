#!/usr/bin/env node
// Each command is loaded only when it is used, to keep the start-up short.
import { Command, CommanderError } from 'commander';
import { description, version } from '../package.json';
import type { ServeOptions } from './commands/serve.ts';
import { EXIT, type Exit, UsageError, isBadInput, printJson } from './output.ts';

/** The object that a command which promises JSON prints when it cannot even start. */
type Failure = (message: string) => object;

const invalid: Failure = (message) => ({ status: 'invalid', message });

function jsonFailureOf([command, ...rest]: readonly string[]): Failure | undefined {
  if (command === 'solve') return invalid;
  if (command !== 'run' || !rest.includes('--json')) return undefined;
  return (message) => ({ values: {}, errors: [{ line: null, message }] });
}

function defineCommands(finish: (exit: Exit) => void): Command {
  const program = new Command('sigmapad')
    .description(`${description}.`)
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText(
      'after',
      '\nExit status: 0 done, 1 a cell, design or check failed, 2 bad usage or input.',
    );

  program
    .argument('[notebook]', 'serve the app on 127.0.0.1, with this notebook or .m script open')
    .option('-p, --port <number>', 'the port to serve on; 0 takes any free one')
    .option('--no-open', 'do not open a browser')
    .action(async (notebook: string | undefined, options: ServeOptions) => {
      const { serve } = await import('./commands/serve.ts');
      finish(await serve(notebook, options));
    });

  program
    .command('solve')
    .description('solve one problem and print the result as JSON')
    .argument('<file>', '{"method", "input"} as JSON, or an SDPA .dat-s file; - for standard input')
    .action(async (file: string) => {
      const { solve } = await import('./commands/solve.ts');
      finish(await solve(file));
    });

  return program;
}

function report(error: unknown, failure: Failure | undefined): Exit {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return EXIT.done;
    const message = `${error.message.replace(/^error: /, '')}\nSee sigmapad --help.`;
    return report(new UsageError(message), failure);
  }
  const expected = isBadInput(error);
  const message = expected ? error.message : `Sigmapad failed unexpectedly: ${String(error)}`;
  if (failure) printJson(failure(message));
  if (!expected) console.error(error);
  else if (!failure) process.stderr.write(`sigmapad: ${message}\n`);
  return expected ? EXIT.badInput : EXIT.failed;
}

function finish(exit: Exit): void {
  process.exitCode = exit;
}

defineCommands(finish)
  .parseAsync()
  .catch((error: unknown) => finish(report(error, jsonFailureOf(process.argv.slice(2)))));
