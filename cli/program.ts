// The commands and their options. Each command is loaded only when it is used.
import { Command, CommanderError, Option } from 'commander';
import type { Choices } from '../core/formats/errors.ts';
import { description, version } from '../package.json';
import type { ControllerFlags } from './commands/controller.ts';
import type { RunFlags } from './commands/run.ts';
import type { ServeOptions } from './commands/serve.ts';
import { EXIT, type Exit, UsageError } from './output.ts';

const oneOf = (flags: string, help: string, choices: string[]): Option =>
  new Option(flags, help).choices(choices);

function withSdpaOption(command: Command): Command {
  return command
    .option(
      '--sdpa <folder>',
      'also write each conic problem that is solved there, as an SDPA file',
    )
    .hook('preAction', async () => {
      const { sdpa } = command.opts<{ sdpa?: string }>();
      if (sdpa !== undefined) (await import('./sdpa-files.ts')).keepSdpaFiles(sdpa);
    });
}

const setOption = (): Option =>
  new Option('--set <name=expr>', 'give a variable another value; may be repeated').argParser(
    (setting: string, earlier: string[] | undefined) => [...(earlier ?? []), setting],
  );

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

  withSdpaOption(program.command('run'))
    .description('run a notebook or a .m script, and print what its cells show')
    .argument('<file>', 'the notebook or script; - for a notebook on standard input')
    .option('--json', 'print {"values", "errors"} instead')
    .addOption(setOption())
    .action(async (file: string, flags: RunFlags) => {
      const { run } = await import('./commands/run.ts');
      finish(await run(file, flags));
    });

  withSdpaOption(program.command('solve'))
    .description('solve one problem and print the result as JSON')
    .argument('<file>', '{"method", "input"} as JSON, or an SDPA .dat-s file; - for standard input')
    .action(async (file: string) => {
      const { solve } = await import('./commands/solve.ts');
      finish(await solve(file));
    });

  program
    .command('inspect')
    .description('read a data file as the page does, and print its variables as JSON')
    .argument(
      '<file>',
      'a table, .xlsx, .mat, .npy, .npz or a printed matrix; - for standard input',
    )
    .addOption(oneOf('--decimal <mark>', 'the decimal mark of a table', ['point', 'comma']))
    .addOption(oneOf('--header <answer>', 'is the first row with numbers a header', ['yes', 'no']))
    .addOption(oneOf('--index <answer>', 'is the first column an index', ['yes', 'no']))
    .addOption(oneOf('--empty <value>', 'what an empty cell stands for', ['zero', 'nan']))
    .action(async (file: string, choices: Choices) => {
      const { inspect } = await import('./commands/inspect.ts');
      finish(await inspect(file, choices));
    });

  program
    .command('controller')
    .description('run a notebook, and print one of its designs or gains as code')
    .argument('<file>', 'the notebook or script')
    .argument('<name>', 'a solved design, or a matrix K for u = -K y')
    .addOption(
      oneOf('-l, --language <name>', 'the language', [
        'matlab',
        'python',
        'c',
      ]).makeOptionMandatory(),
    )
    .addOption(setOption())
    .action(async (file: string, name: string, flags: ControllerFlags) => {
      const { controller } = await import('./commands/controller.ts');
      finish(await controller(file, name, flags));
    });

  program
    .command('export')
    .description('write a notebook as one self-contained page')
    .argument('<notebook>', 'the notebook or script')
    .requiredOption('-o, --output <file>', 'the HTML file to write')
    .action(async (notebook: string, options: { output: string }) => {
      const { exportPage } = await import('./commands/export.ts');
      finish(await exportPage(notebook, options));
    });

  return program;
}

export async function runProgram(args: readonly string[]): Promise<Exit> {
  let exit: Exit = EXIT.done;
  try {
    await defineCommands((code) => (exit = code)).parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // Commander also throws once it has printed the help or the version.
    if (error.exitCode !== 0) {
      throw new UsageError(`${error.message.replace(/^error: /, '')}\nSee sigmapad --help.`);
    }
  }
  return exit;
}
