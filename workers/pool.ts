import { type Remote, wrap } from 'comlink';
import type { CellHost, CellJob } from '../core/language/job.ts';
import type { Evaluation, Evaluator } from '../core/notebook/index.ts';
import type { News, Spawn, Thread, WorkerApi } from './protocol.ts';
import type { InputOf, OutputOf, Service } from './services.ts';

export interface RequestOptions extends CellHost {
  /** Aborting rejects the request at once, and ends its worker if the work goes on. */
  signal?: AbortSignal;
}

interface Task extends RequestOptions {
  readonly service: Service;
  readonly input: unknown;
  readonly resolve: (output: never) => void;
  readonly reject: (error: unknown) => void;
  /** It has waited so long that it may share a core. */
  overdue?: boolean;
  /** A worker died under it. */
  retried?: boolean;
  timer?: ReturnType<typeof setTimeout>;
}

interface Member {
  readonly thread: Thread;
  readonly remote: Remote<WorkerApi>;
  ready: boolean;
  task?: Task;
  /** The time it has worked, which tells how much of its code the engine has compiled. */
  milliseconds: number;
}

/** How long an unwanted run may go on. If it ends in time, a warm worker is saved. */
const GRACE_MS = 300;
/** How long a task waits for a core before it shares one, so that endless cells block nothing. */
const PATIENCE_MS = 400;
const EXTRA_WORKERS = 8;
const START_ATTEMPTS = 3;

const CANNOT_START = 'No worker could be started to compute this. Reload the page.';
const DIED = 'The computation ended unexpectedly, most likely for lack of memory.';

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
      const task: Task = { ...options, service, input, resolve, reject };
      options.signal?.addEventListener('abort', () => this.abandon(task), { once: true });
      this.failedStarts = Math.min(this.failedStarts, START_ATTEMPTS - 1);
      this.enqueue(task);
    });
  }

  evaluate(job: CellJob, host: CellHost, signal: AbortSignal): Promise<Evaluation> {
    return this.request('evaluate', job, { ...host, signal });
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

  private enqueue(task: Task): void {
    this.queue.push(task);
    task.timer = setTimeout(() => {
      task.overdue = true;
      this.dispatch();
    }, PATIENCE_MS);
    this.dispatch();
  }

  private dispatch(): void {
    if (this.disposed) return;
    const busy = (): number =>
      [...this.members].filter(({ task }) => task && !task.signal?.aborted).length;
    const free = (): Member[] => [...this.members].filter((member) => !member.task);
    const mayStart = (task: Task, place: number): boolean =>
      busy() + place < this.size + (task.overdue ? EXTRA_WORKERS : 0);

    // The warmest worker goes first, so a chain of cells stays where its solver is compiled.
    const idle = free().filter((member) => member.ready);
    idle.sort((a, b) => b.milliseconds - a.milliseconds);
    while (idle.length > 0 && this.queue.length > 0 && mayStart(this.queue[0], 0)) {
      void this.start(idle.splice(0, 1)[0], this.queue.splice(0, 1)[0]);
    }
    for (const member of idle.slice(this.size + 1)) this.remove(member);

    // Workers load one at a time: a queue of quick cells is gone before a second one is ready.
    const room = this.members.size <= this.size + EXTRA_WORKERS;
    if (free().length === 0 && room && this.failedStarts < START_ATTEMPTS) this.add();
    if (this.members.size === 0) this.refuse(this.queue.splice(0), CANNOT_START);
  }

  private add(): void {
    let thread: Thread;
    try {
      thread = this.spawn(() => this.bury(member));
    } catch {
      this.failedStarts++;
      return;
    }
    const member: Member = { thread, remote: wrap(thread.endpoint), ready: false, milliseconds: 0 };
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

  private async start(member: Member, task: Task): Promise<void> {
    clearTimeout(task.timer);
    member.task = task;
    const startedAt = performance.now();
    await member.remote
      .serve(task.service, task.input)
      .then(task.resolve as (output: unknown) => void, task.reject);
    if (member.task !== task) return;
    clearTimeout(task.timer);
    member.task = undefined;
    member.milliseconds += performance.now() - startedAt;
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
      this.enqueue(task);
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
    for (const task of tasks) {
      clearTimeout(task.timer);
      task.reject(new Error(message));
    }
  }
}
