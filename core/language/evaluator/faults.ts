import { ProblemTooLarge } from '../../conic/index.ts';
import { NoSolutionError } from '../../control/index.ts';
import { NumericalError, ShapeError } from '../../linalg/index.ts';
import { Refusal } from '../../methods/index.ts';
import { LanguageError, LimitError } from '../errors.ts';
import type { Span } from '../outputs.ts';

const FOR_THE_USER = [NumericalError, ShapeError, Refusal, ProblemTooLarge, NoSolutionError];

function translate(error: unknown): LanguageError {
  if (error instanceof LanguageError) return error;
  if (error instanceof Error && FOR_THE_USER.some((sort) => error instanceof sort)) {
    return new LanguageError(error.message);
  }
  const message = error instanceof Error ? error.message : String(error);
  // The engine's own limits, in the words of each browser.
  if (/call stack|too much recursion/i.test(message)) {
    return new LimitError('Calls and brackets are nested too deeply', 'recursion', 'calls');
  }
  if (/allocation|out of memory|invalid (typed )?(array|string) (buffer )?length/i.test(message)) {
    return new LimitError('This needs too much memory', 'matrixEntries', 'entries in one array');
  }
  return new LanguageError(`Internal error, which is not your fault: ${message}`);
}

/** Whatever was thrown, as an error for the user. It gets `span` unless it has a place already. */
export function located(error: unknown, { from, to }: Span): LanguageError {
  const fault = translate(error);
  fault.span ??= { from, to };
  return fault;
}
