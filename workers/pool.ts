import { type Remote, wrap } from 'comlink';
import type { CellHost, CellJob } from '../core/language/job.ts';
import { type Evaluation, type Evaluator, evaluateSharing } from '../core/notebook/index.ts';
import type { News, Spawn, Thread, WorkerApi } from './protocol.ts';
import type { InputOf, OutputOf, Service } from './services.ts';

export interface RequestOptions extends CellHost {
  /** Aborting rejects the request at once, and ends its worker if the work goes on. */
  signal?: AbortSignal;
  /** Requests of one topic run the same code, so they go to the worker that has compiled it. */
  topic?: string;
}

interface Task extends RequestOptions {
  readonly service: Service;
  readonly input: unknown;
  readonly resolve: (output: never) => void;
  readonly reject: (error: unknown) => void;
  /** It has run for more than a moment. */
  long?: boolean;
  /** A worker died under it. */
  retried?: boolean;
  timer?: ReturnType<typeof setTimeout>;
}

interface Member {
  readonly thread: Thread;
  readonly remote: Remote<WorkerApi>;
  ready: boolean;
  task?: Task;
  /** The milliseconds it has worked on each topic. */
  readonly experience: Map<string | undefined, number>;
}

/** How long an unwanted run may go on. If it ends in time, a warm worker is saved. */
const GRACE_MS = 300;
/** When all running tasks are this old, one more may start, so that endless cells block nothing. */
const LONG_MS = 400;
const EXTRA_WORKERS = 6;
const START_ATTEMPTS = 3;

const CANNOT_START = 'No worker could be started to compute this. Reload the page.';
const DIED = 'The computation ended unexpectedly, most likely for lack of memory.';

/** The task and the worker that know each other best, and else the first task and the warmest. */
function bestPair(tasks: readonly Task[], idle: readonly Member[]): [Task, Member] {
  const warmth = (member: Member): number => Math.max(0, ...member.experience.values());
  const familiarity = ([task, member]: [Task, Member]): number =>
    member.experience.get(task.topic) ?? 0;
  const warmestFirst = idle.toSorted((a, b) => warmth(b) - warmth(a));
  return tasks
    .flatMap((task) => warmestFirst.map((member): [Task, Member] => [task, member]))
    .reduce((best, pair) => (familiarity(pair) > familiarity(best) ? pair : best));
}

/** Runs services on workers, `size` of them at a time, with one more loaded as a spare. */
export class Pool implements Evaluator {
  private readonly members = new Set<Member>();
  private queue: Task[] = [];
  private failedStarts = 0;
  private disposed = false;

  constructor(
    private readonly spawn: Spawn,
    readonly size: number,
  ) {
    this.dispatch();
  }

  request<S extends Service>(
    service: S,
    input: InputOf<S>,
    options: RequestOptions = {},
  ): Promise<OutputOf<S>> {
    return new Promise((resolve, reject) => {
      options.signal?.throwIfAborted();
      if (this.disposed) throw new Error('The workers have been shut down.');
      const abandon = (): void => this.abandon(task);
      // One signal may serve thousands of requests, and must not keep them all.
      const finish = (output: never): void => {
        options.signal?.removeEventListener('abort', abandon);
        resolve(output);
      };
      const task: Task = { ...options, service, input, resolve: finish, reject };
      options.signal?.addEventListener('abort', abandon, { once: true });
      this.failedStarts = Math.min(this.failedStarts, START_ATTEMPTS - 1);
      this.queue.push(task);
      // Requests made together are placed together.
      queueMicrotask(() => this.dispatch());
    });
  }

  evaluate(job: CellJob, host: CellHost, signal: AbortSignal): Promise<Evaluation> {
    // A cell keeps its seed through edits.
    const topic = `cell ${job.seed ?? 0}`;
    const whole: Evaluator = {
      evaluate: (part, listener, wanted) =>
        this.request('evaluate', part, { ...listener, signal: wanted, topic }),
    };
    if (this.size === 1) return whole.evaluate(job, host, signal);
    return evaluateSharing(whole, this.size, job, host, signal);
  }

  /** The built-in functions and the methods, for completion, help and forms. */
  catalogue(): Promise<OutputOf<'catalogue'>> {
    return this.request('catalogue', undefined);
  }

  dispose(): void {
    this.disposed = true;
    const running = [...this.members].flatMap((member) => this.remove(member) ?? []);
    this.refuse([...running, ...this.queue.splice(0)], 'The workers have been shut down.');
  }

  private dispatch(): void {
    if (this.disposed) return;
    const free = (): Member[] => [...this.members].filter((member) => !member.task);
    const idle = (): Member[] => free().filter((member) => member.ready);
    while (this.queue.length > 0 && Math.min(this.places(), idle().length) > 0) {
      const next = this.queue.slice(0, Math.min(this.places(), idle().length));
      void this.start(...bestPair(next, idle()));
    }
    for (const member of idle().slice(this.size + 1)) this.remove(member);

    // Workers load one at a time: a queue of quick cells is gone before a second one is ready.
    const room = this.members.size <= this.size + EXTRA_WORKERS;
    if (free().length === 0 && room && this.failedStarts < START_ATTEMPTS) this.add();
    if (this.members.size === 0) this.refuse(this.queue.splice(0), CANNOT_START);
  }

  /** How many more tasks may run. */
  private places(): number {
    const wanted = [...this.members].flatMap(({ task }) =>
      task && !task.signal?.aborted ? task : [],
    );
    return Math.max(this.size - wanted.length, Number(wanted.every((task) => task.long)));
  }

  private add(): void {
    let thread: Thread;
    try {
      thread = this.spawn(() => this.bury(member));
    } catch {
      this.failedStarts++;
      return;
    }
    const member: Member = {
      thread,
      remote: wrap(thread.endpoint),
      ready: false,
      experience: new Map(),
    };
    this.members.add(member);
    thread.endpoint.addEventListener('message', (event) => {
      const { progress, partial } = (event as MessageEvent<News>).data;
      if (member.task?.signal?.aborted) return;
      if (progress) member.task?.progress?.(progress);
      if (partial) member.task?.partial?.(partial);
    });
    void member.remote.ready().then(() => {
      member.ready = true;
      this.failedStarts = 0;
      this.dispatch();
    });
  }

  private async start(task: Task, member: Member): Promise<void> {
    this.queue = this.queue.filter((queued) => queued !== task);
    member.task = task;
    task.timer = setTimeout(() => {
      task.long = true;
      this.dispatch();
    }, LONG_MS);
    const startedAt = performance.now();
    const [answer] = await Promise.allSettled([member.remote.serve(task.service, task.input)]);
    if (member.task !== task) return;

    clearTimeout(task.timer);
    member.task = undefined;
    const before = member.experience.get(task.topic) ?? 0;
    member.experience.set(task.topic, before + performance.now() - startedAt);
    if (answer.status === 'fulfilled') task.resolve(answer.value as never);
    else task.reject(answer.reason);
    this.dispatch();
  }

  /** A busy worker cannot hear a message, so the only way to stop it is to end it. */
  private abandon(task: Task): void {
    task.reject(task.signal?.reason);
    clearTimeout(task.timer);
    this.queue = this.queue.filter((queued) => queued !== task);
    const member = [...this.members].find((candidate) => candidate.task === task);
    if (!member) return;
    task.timer = setTimeout(() => {
      this.remove(member);
      this.dispatch();
    }, GRACE_MS);
    this.dispatch();
  }

  /** A task gets a second worker, in case the first died of something else. */
  private bury(member: Member): void {
    if (!this.members.has(member)) return;
    if (!member.ready) this.failedStarts++;
    const task = this.remove(member);
    if (task && !task.retried && !task.signal?.aborted) {
      task.retried = true;
      this.queue.unshift(task);
    } else if (task) this.refuse([task], DIED);
    this.dispatch();
  }

  /** Returns the task that the worker had. */
  private remove(member: Member): Task | undefined {
    const { task } = member;
    clearTimeout(task?.timer);
    member.task = undefined;
    member.thread.terminate();
    this.members.delete(member);
    return task;
  }

  private refuse(tasks: readonly Task[], message: string): void {
    for (const task of tasks) task.reject(new Error(message));
  }
}
