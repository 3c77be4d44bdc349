// The graph, the pool and real workers together.
import { Worker } from 'node:worker_threads';
import { afterAll, expect, test, vi } from 'vitest';
import { Graph, createCell } from '../../core/notebook/index.ts';
import { Pool } from '../../workers/pool.ts';

const workers = new Set();

const pool = new Pool((onDeath) => {
  const { port1, port2 } = new MessageChannel();
  const options = { workerData: port2, transferList: [port2] };
  const worker = new Worker(new URL('./thread.js', import.meta.url), options);
  workers.add(worker);
  worker.on('exit', () => {
    workers.delete(worker);
    onDeath();
  });
  return { endpoint: port1, terminate: () => worker.terminate() };
}, 1);

afterAll(() => pool.dispose());

const eventually = (assertion) => vi.waitFor(assertion, { timeout: 120_000 });

test('the catalogue lists built-in functions', async () => {
  const { builtins } = await pool.catalogue();
  expect(builtins.map(({ name }) => name)).toContain('slider');
});

test('an endless cell streams its outputs, is stopped, and can be mended', async () => {
  const [above, endless] = ['f = @(x) 2 * x;', 'y = f(3)\nwhile 1, end'].map((text) =>
    createCell('code', text),
  );
  const graph = new Graph(pool);
  graph.update([above, endless]);
  await eventually(() => expect(graph.state(endless.id).outputs).toHaveLength(1));
  const before = [...workers];
  graph.stop();
  expect(graph.state(endless.id).status).toBe('stopped');
  await eventually(() => expect(before.filter((worker) => !workers.has(worker))).toHaveLength(1));

  graph.update([above, { ...endless, text: 'y = f(4)' }]);
  await graph.settled();
  expect(graph.state(endless.id).outputs[0].value.re[0]).toBe(8);
});
