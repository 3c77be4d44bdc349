// Loads the whole language, so the page reaches this only through a worker, and not by index.ts.
import { evaluateCell } from '../language/index.ts';
import type { CellHost, CellJob } from '../language/job.ts';
import { isHiddenName } from '../language/syntax/index.ts';
import { type Value, className, dimsOf, showDims } from '../language/values/index.ts';
import type { Evaluation, Evaluator, Summary } from './evaluator.ts';

function summarise(value: Value): Summary {
  const dims = dimsOf(value);
  const type = value.kind === 'design' ? 'design' : className(value);
  return { type, size: showDims(dims), rows: dims[0], columns: dims[1] };
}

export function evaluate(job: CellJob, host: CellHost): Evaluation {
  const start = performance.now();
  const result = evaluateCell(job, host);
  const named = [...result.assigned].filter(([name]) => !isHiddenName(name));
  const summaries = new Map(named.map(([name, value]) => [name, summarise(value)]));
  return { ...result, summaries, milliseconds: performance.now() - start };
}

/** Runs each cell on the calling thread, where nothing can stop it once it has begun. */
export const localEvaluator: Evaluator = {
  async evaluate(job, host, signal) {
    // The graph must finish its pass before it hears from the cell.
    await Promise.resolve();
    signal.throwIfAborted();
    return evaluate(job, host);
  },
};
