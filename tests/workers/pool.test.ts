// The pool's policy, on stand-in workers whose every move the test makes.
import { expose } from 'comlink';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Pool } from '../../workers/pool.ts';

let threads;

/** Two ends of a channel that delivers in a microtask, so that fake timers can flush it. */
function channel() {
  const ends = [new EventTarget(), new EventTarget()];
  return ends.map((end, i) =>
    Object.assign(end, {
      postMessage: (data) =>
        queueMicrotask(() => ends[1 - i].dispatchEvent(new MessageEvent('message', { data }))),
    }),
  );
}

function spawn(die) {
  const [endpoint, inside] = channel();
  const thread = {
    endpoint,
    die,
    post: inside.postMessage,
    terminate: () => (thread.ended = true),
  };
  const serve = (_, input) =>
    new Promise((resolve) => {
      thread.input = input;
      thread.answer = async (output) => {
        thread.input = undefined;
        resolve(output);
        await pass(0);
      };
    });
  expose({ ready() {}, serve }, inside);
  threads.push(thread);
  return thread;
}

const pass = (milliseconds) => vi.advanceTimersByTimeAsync(milliseconds);
const alive = () => threads.filter((thread) => !thread.ended);
const working = () => alive().flatMap((thread) => thread.input ?? []);
const threadWith = (input) => alive().find((thread) => thread.input === input);

async function ask(pool, input, options = {}) {
  const abort = new AbortController();
  const request = pool.request('evaluate', input, { signal: abort.signal, ...options });
  const outcome = request.catch((error) => error);
  await pass(0);
  return { outcome, abort };
}

beforeEach(() => {
  threads = [];
  vi.useFakeTimers();
});
afterEach(() => vi.useRealTimers());

test('runs as many as its size, queues the rest, and keeps a spare loaded', async () => {
  const pool = new Pool(spawn, 2);
  expect(alive()).toHaveLength(1);
  const first = await ask(pool, 'a');
  for (const input of 'bc') await ask(pool, input);
  expect([working(), alive().length]).toEqual([['a', 'b'], 3]);
  await threadWith('a').answer('A');
  expect(await first.outcome).toBe('A');
  expect(working().sort()).toEqual(['b', 'c']);
});

test('prefers the worker that has worked the most', async () => {
  const pool = new Pool(spawn, 2);
  for (const input of 'ab') await ask(pool, input);
  const warm = threadWith('b');
  await threadWith('a').answer();
  await pass(100);
  await warm.answer();
  await ask(pool, 'c');
  expect(threadWith('c')).toBe(warm);
});

test('of two requests made together, the costly one gets the worker that knows it', async () => {
  const pool = new Pool(spawn, 2);
  for (const [topic, milliseconds] of [
    ['plot', 5],
    ['solve', 100],
  ]) {
    await ask(pool, topic, { topic });
    await pass(milliseconds);
    await threads[0].answer();
  }
  await Promise.all(['plot', 'solve'].map((topic) => ask(pool, topic, { topic })));
  expect(threads.slice(0, 2).map(({ input }) => input)).toEqual(['solve', 'plot']);
});

test('endless tasks on every core do not block another for long', async () => {
  const pool = new Pool(spawn, 2);
  for (const input of 'abc') await ask(pool, input);
  await pass(1000);
  expect(working()).toEqual(['a', 'b', 'c']);
  for (const input of 'abc') await threadWith(input).answer();
  expect(alive()).toHaveLength(3);
});

test('an aborted task frees its place at once, and its worker is ended if it goes on', async () => {
  const pool = new Pool(spawn, 1);
  const progress = vi.fn();
  const { outcome, abort } = await ask(pool, 'endless', { progress });
  const thread = threadWith('endless');
  abort.abort();
  thread.post({ progress: { iteration: 1 } });
  await ask(pool, 'next');
  expect((await outcome).name).toBe('AbortError');
  expect(working()).toContain('next');
  await pass(1000);
  expect(thread.ended).toBe(true);
  expect(progress).not.toHaveBeenCalled();
});

test('an aborted task that ends soon spares its worker, also for a long next task', async () => {
  const pool = new Pool(spawn, 1);
  const { abort } = await ask(pool, 'short');
  const thread = threadWith('short');
  abort.abort();
  await pass(50);
  await thread.answer();
  await ask(pool, 'long');
  await pass(1000);
  expect(threadWith('long')).toBe(thread);
});

test('an abort after the answer harms nothing, and one in the queue starts nothing', async () => {
  const pool = new Pool(spawn, 1);
  const done = await ask(pool, 'done');
  await threadWith('done').answer();
  await ask(pool, 'running');
  const queued = await ask(pool, 'queued');
  done.abort.abort();
  queued.abort.abort();
  await pass(1000);
  expect(working()).toEqual(['running']);
});

test('a task survives one dead worker, and fails with the second', async () => {
  const pool = new Pool(spawn, 1);
  const { outcome } = await ask(pool, 'a');
  for (let death = 0; death < 2; death++) {
    threadWith('a').die();
    await pass(0);
  }
  expect((await outcome).message).toMatch(/ended unexpectedly/);
  const next = await ask(pool, 'b');
  await threadWith('b').answer('B');
  expect(await next.outcome).toBe('B');
});

test('workers that cannot load give an error, not an endless series of them', async () => {
  let starts = 0;
  let broken = true;
  const pool = new Pool((die) => {
    if (!broken) return spawn(die);
    starts++;
    queueMicrotask(die);
    return { endpoint: channel()[0], terminate() {} };
  }, 2);
  expect((await (await ask(pool, 'a')).outcome).message).toMatch(/No worker could be started/);
  expect(starts).toBe(3);
  broken = false;
  await ask(pool, 'b');
  expect(working()).toEqual(['b']);
});

test('disposing ends every worker and every task', async () => {
  const pool = new Pool(spawn, 1);
  const requests = [await ask(pool, 'a'), await ask(pool, 'b')];
  pool.dispose();
  requests.push(await ask(pool, 'c'));
  for (const { outcome } of requests) expect((await outcome).message).toMatch(/shut down/);
  expect([alive(), vi.getTimerCount()]).toEqual([[], 0]);
});
