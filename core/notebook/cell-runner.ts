import type { CellHost, CellJob } from '../language/job.ts';
import type { Progress } from '../methods/index.ts';
import type { CellState } from './cell-state.ts';
import { type Evaluation, type Evaluator, hasFailed } from './evaluator.ts';
import { type Ended, type Frame, type Outcome, hasEnded } from './frame.ts';
import type { Step } from './plan.ts';
import { sameData } from './same-data.ts';

interface Run {
  readonly job: CellJob;
  readonly abort: AbortController;
  /** It repeats the last run, at the user's wish. */
  readonly again: boolean;
  /** The frame that is known to want this run. */
  frame: Frame;
  progress?: Progress;
}

type Shown = Pick<CellState, 'outputs' | 'source'> & { readonly job?: CellJob };

const NONE: readonly never[] = [];

function sameJob(a: CellJob, b: CellJob): boolean {
  if (a.source !== b.source || a.seed !== b.seed) return false;
  return (['functions', 'forgotten', 'inputs'] as const).every((part) =>
    sameData(a[part], b[part]),
  );
}

/** A warm start depends on the path of the pointer, so it serves only while the drag lasts. */
function serves(begun: CellJob, wanted: CellJob, frame: Frame): boolean {
  return (frame.dragging || !begun.memos) && sameJob(begun, wanted);
}

function breakdown(job: CellJob, error: unknown): Evaluation {
  const message = error instanceof Error ? error.message : String(error);
  const firstLine = { from: 0, to: job.source.search(/\n|$/) };
  return {
    assigned: new Map(),
    cleared: [],
    outputs: [],
    problems: [{ ...firstLine, severity: 'error', message }],
    memos: new Map(),
    summaries: new Map(),
    milliseconds: 0,
  };
}

/** The runs of one cell: at most one under way, and the last that ended. */
export class CellRunner {
  running?: Run;
  last?: Ended;
  private shown: Shown = { outputs: NONE, source: '' };
  /** The user asked for a run, which has not begun yet. `again` even if nothing has changed. */
  private request?: 'once' | 'again';
  /** What was stopped. Another text, or other inputs than those first seen, may run. */
  private stopped?: { source: string; job?: CellJob };

  constructor(
    private readonly evaluator: Evaluator,
    private readonly onNews: () => void,
  ) {}

  ask(request: 'once' | 'again'): void {
    this.stopped = undefined;
    this.request = this.running ? 'once' : request;
  }

  stop(source: string): void {
    this.cancel();
    this.request = undefined;
    this.stopped = { source };
  }

  cancel(): void {
    this.running?.abort.abort();
    this.running = undefined;
  }

  /**
   * The cell's outcome in this frame if that is known; otherwise it starts the run if it can.
   * A cell that an older frame has `claimed` is left to finish there first.
   */
  settle(step: Step, frame: Frame, claimed: boolean): Outcome | undefined {
    if (this.stopped?.source !== step.source) this.stopped = undefined;
    if (!claimed && this.running?.job.source !== step.source) this.cancel();
    const inputs = frame.inputsOf(step);
    // A run under way goes on, since its inputs may well come out the same.
    if (!inputs) return undefined;

    let outcome: Outcome | undefined;
    if ('inputs' in inputs) {
      const job = { source: step.source, seed: step.seed, functions: step.functions, ...inputs };
      outcome =
        this.recall(job, step, frame) ?? (claimed ? undefined : this.begin(job, step, frame));
    } else {
      outcome = this.stopped ? { status: 'stopped' } : { status: 'waiting', waitingFor: inputs };
    }
    if (outcome && !claimed) {
      this.cancel();
      this.request = undefined;
    }
    return outcome;
  }

  /** The cell as seen from the newest frame. */
  state(step: Step, frame: Frame): CellState {
    const outcome = frame.outcomes.get(step.id);
    const milliseconds = this.last?.evaluation.milliseconds;
    if (hasEnded(outcome)) {
      this.show(outcome);
      const { outputs, source, job } = this.shown;
      const status = hasFailed(outcome.evaluation) ? 'failed' : 'done';
      const stale = job !== outcome.job && outputs.length > 0;
      return {
        status,
        outputs,
        source,
        stale,
        problems: outcome.evaluation.problems,
        milliseconds,
      };
    }
    const { outputs, source, job } = this.shown;
    const earlier = { outputs, source, stale: true, problems: NONE, milliseconds };
    if (outcome) return { ...earlier, ...outcome };
    const { running } = this;
    if (!running) return { ...earlier, status: 'queued' };
    const streaming = running.frame === frame && running.job === job;
    return { ...earlier, status: 'running', stale: !streaming, progress: running.progress };
  }

  private recall(job: CellJob, step: Step, frame: Frame): Ended | undefined {
    const { last } = this;
    if (!last || !serves(last.job, job, frame)) return undefined;
    if (this.request === 'again' || this.running?.again) return undefined;
    // An error's message may suggest a name from above.
    const sameAdvice =
      !hasFailed(last.evaluation) || sameData(last.job.knownNames, step.knownNames());
    return sameAdvice ? last : undefined;
  }

  private begin(job: CellJob, step: Step, frame: Frame): Outcome | undefined {
    if (this.running && serves(this.running.job, job, frame)) {
      this.running.frame = frame;
      this.request = undefined;
      return undefined;
    }
    if (this.stopped && sameJob((this.stopped.job ??= job), job)) return { status: 'stopped' };
    this.stopped = undefined;
    if (step.held && !this.request) return { status: 'held' };

    const remembered = frame.dragging ? this.last?.evaluation.memos : undefined;
    const memos = remembered?.size ? remembered : undefined;
    this.start({ ...job, memos, knownNames: step.knownNames() }, frame);
    return undefined;
  }

  private start(job: CellJob, frame: Frame): void {
    this.cancel();
    const run: Run = { job, frame, abort: new AbortController(), again: this.request === 'again' };
    this.running = run;
    this.request = undefined;
    // Nothing is heard from a run that has been overtaken.
    const whileWanted =
      <News>(take: (news: News) => void) =>
      (news: News): void => {
        if (this.running !== run) return;
        take(news);
        this.onNews();
      };
    const host: CellHost = {
      progress: whileWanted((progress) => (run.progress = progress)),
      partial: whileWanted((outputs) => {
        // During a drag, whole pictures are better than the beginnings of new ones.
        if (outputs.length === 0 || run.frame.dragging) return;
        this.shown = { outputs, source: job.source, job };
      }),
    };
    void this.evaluator
      .evaluate(job, host, run.abort.signal)
      .catch((error: unknown) => breakdown(job, error))
      .then(whileWanted((evaluation) => this.end(job, evaluation)));
  }

  private end(job: CellJob, evaluation: Evaluation): void {
    // An unchanged value keeps its identity, so its readers need not compare it again.
    for (const [name, value] of evaluation.assigned) {
      const old = this.last?.evaluation.assigned.get(name);
      if (old && sameData(old, value)) evaluation.assigned.set(name, old);
    }
    this.running = undefined;
    this.last = { job, evaluation };
    this.show(this.last);
  }

  /** A failure with nothing to show, such as a line half typed, leaves the last good outputs. */
  private show({ job, evaluation }: Ended): void {
    if (hasFailed(evaluation) && evaluation.outputs.length === 0) return;
    this.shown = { outputs: evaluation.outputs, source: job.source, job };
  }
}
