import type { Endpoint } from 'comlink';
import type { Output } from '../core/language/outputs.ts';
import type { Progress } from '../core/methods/index.ts';
import type { Service } from './services.ts';

/** What a worker exposes through comlink. */
export interface WorkerApi {
  /** Answers once the worker has loaded. */
  ready(): void;
  serve(service: Service, input: unknown): unknown;
}

/**
 * What a worker posts while it is busy. It shares the channel of the answers, where comlink ignores
 * it: so it cannot arrive after its answer, and a call needs no channel of its own.
 */
export interface News {
  progress?: Progress;
  partial?: Output[];
}

/** A worker of any platform. */
export interface Thread {
  readonly endpoint: Endpoint;
  terminate(): void;
}

/** Starts a worker, and calls `onDeath` if it cannot load or ends by itself. */
export type Spawn = (onDeath: () => void) => Thread;
