import { ProblemTooLarge } from '../../conic/index.ts';
import { NoSolutionError } from '../../control/index.ts';
import { NumericalError, ShapeError } from '../../linalg/index.ts';
import { Refusal } from '../../methods/index.ts';
import { LanguageError, LimitError, isStackOverflow } from '../errors.ts';
import type { Span } from '../outputs.ts';

const FOR_THE_USER = [NumericalError, ShapeError, Refusal, ProblemTooLarge, NoSolutionError];

function translate(error: unknown): LanguageError {
  if (error instanceof LanguageError) return error;
  if (error instanceof Error && FOR_THE_USER.some((sort) => error instanceof sort)) {
    return new LanguageError(error.message);
  }
  const message = error instanceof Error ? error.message : String(error);
  if (isStackOverflow(error)) {
    return new LimitError(
      'The calls go too deep',
      'recursion',
      'calls within calls, or fewer from inside deep expressions',
    );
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
