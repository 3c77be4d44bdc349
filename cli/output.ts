import { FormatError } from '../core/formats/errors.ts';

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;
export type Exit = (typeof EXIT)[keyof typeof EXIT];

/** A mistake in the command or its files. The message is for the user. */
export class UsageError extends Error {}

export function isBadInput(error: unknown): error is Error {
  return error instanceof UsageError || error instanceof FormatError;
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

export function print(text: string): void {
  if (process.stdout.listenerCount('error') === 0) {
    // A reader such as `head` may leave early, which is no failure.
    process.stdout.on('error', (error) => {
      if (codeOf(error) !== 'EPIPE') throw error;
    });
  }
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}
