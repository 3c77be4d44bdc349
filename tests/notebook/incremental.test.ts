import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createCell, insertCells, moveCell, removeCell } from '../../core/notebook/index.ts';
import { runNotebook } from '../../core/notebook/run.ts';
import { Harness, settled } from './harness.ts';

const name = fc.constantFrom('a', 'b', 'c');
const digit = fc.integer({ min: 0, max: 2 });
const from = (...templates) =>
  fc
    .tuple(fc.constantFrom(...templates), name, name, digit)
    .map(([make, ...parts]) => make(...parts));

const PLAIN = [
  (x, _, n) => `${x} = ${n}`,
  (x, y, n) => `${x} = ${y} + ${n}`,
  (x, y, n) => `if ${y}(1) > ${n}, ${x} = 7; end`,
  (x, y) => `for k = 1:${y}(1), ${x} = k; end`,
  (x, _, n) => `${x}(2) = ${n}`,
  (x) => `${x} = f(1)`,
  (_, y) => `h = @(t) f(t) + ${y};`,
  (x) => `${x} = h(1)`,
  (x, _, n) => `${x}(end + 1) = ${n}`,
  () => 'clear',
  (x, y, n) => `if ${y}(1) > ${n}, clearvars -except ${x}, end`,
];
const AWKWARD = [
  (x) => `${x} = rand`,
  (x) => `clear ${x}`,
  (x) => `${x} = [1`,
  () => 'error("no")',
  (_, __, n) => `function y = f(x)\n y = x + ${n};\nend`,
];
const cellOf = (templates) =>
  fc.array(from(...templates), { minLength: 1, maxLength: 2 }).map((lines) => lines.join('\n'));
const START = ['a = 1; b = 2; c = 0; h = @(t) t;', 'function y = f(x)\n y = x;\nend'];

const ACTIONS = {
  edit: (h, i, text) => h.edit(i, text),
  drag: (h, i, text) => h.drag(i, text),
  insert: (h, i, text) => h.apply(insertCells(h.notebook, i, [createCell('code', text)])),
  remove: (h, i) => h.notebook.cells.length > 1 && h.apply(removeCell(h.notebook, h.id(i))),
  move: (h, i, _, pick) => h.apply(moveCell(h.notebook, h.id(i), pick)),
  hold: (h, i, _, pick) => h.hold(i, pick % 2 === 0),
  stop: (h, i) => h.graph.stop(h.id(i)),
  run: (h, i) => h.graph.run(h.id(i)),
  // Overtaken runs answer too.
  answer: (h, _, __, pick) =>
    h.runs
      .filter((run) => !run.ended)
      .at(-1 - (pick % 3))
      ?.finish(),
  drain: (h) => h.drain(),
};

function view(h) {
  const ids = h.notebook.cells.map((cell) => cell.id);
  return ids.map((id) => {
    const { status, stale, outputs, problems, waitingFor } = h.graph.state(id);
    const waits = waitingFor && [ids.indexOf(waitingFor.cell), waitingFor.name];
    const assigned = h.graph.evaluation(id)?.assigned;
    return { status, problems, waits, assigned, outputs: stale ? [] : outputs };
  });
}

test('after any edits, drags and answers in any order, the notebook is as a fresh run', async () => {
  const text = cellOf([...PLAIN, ...PLAIN, ...AWKWARD]);
  const kind = fc.constantFrom(...Object.keys(ACTIONS), 'answer', 'answer', 'drag');
  const actions = fc.array(fc.tuple(kind, fc.nat(9), text, fc.nat(5)), {
    maxLength: 30,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(fc.array(text, { maxLength: 5 }), actions, async (sources, steps) => {
      const h = new Harness([...START, ...sources]);
      for (const [action, index, ...rest] of steps) {
        await ACTIONS[action](h, index % h.notebook.cells.length, ...rest);
      }
      h.release();
      await h.drain();
      h.graph.runAll();
      await h.drain();
      const fresh = await settled(h.notebook.cells.map((cell) => cell.text));
      expect(view(h)).toEqual(view(fresh));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a notebook means what its cells mean as one script', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(cellOf(PLAIN), { maxLength: 6 }), async (sources) => {
      const cells = [...START, ...sources];
      const markdown = cells.map((cell) => `~~~sigmapad\n${cell}\n~~~`).join('\n');
      const script = await runNotebook(cells.join('\n'), { script: true });
      expect(script.errors).toEqual([]);
      expect(await runNotebook(markdown)).toEqual(script);
    }),
    { seed: 2, numRuns: 200 },
  );
});
