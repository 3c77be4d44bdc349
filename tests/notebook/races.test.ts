import { describe, expect, test } from 'vitest';
import { evaluate, localEvaluator } from '../../core/notebook/evaluate.ts';
import { Graph, createCell, removeCell } from '../../core/notebook/index.ts';
import { Harness, settled } from './harness.ts';

const outputsOf = (source) => evaluate({ source }, {}).outputs;

describe('an overtaken run', () => {
  async function overtake() {
    const h = new Harness(['a = 1']);
    const [late] = h.live();
    h.edit(0, 'a = 2');
    await h.drain();
    h.told = [];
    return { h, late };
  }

  test('is aborted, and its late result changes nothing', async () => {
    const { h, late } = await overtake();
    expect(late.signal.aborted).toBe(true);
    await late.finish();
    expect(h.told).toEqual([]);
    expect(h.shown(0)).toEqual([2]);
  });

  test('cannot fail the cell with a late error', async () => {
    const { h, late } = await overtake();
    await late.crash(new Error('late'));
    expect(h.state(0)).toMatchObject({ status: 'done', problems: [] });
  });

  test('cannot show late progress or partial outputs', async () => {
    const { h, late } = await overtake();
    late.host.progress({ stage: 'late', iteration: 1 });
    late.host.partial(outputsOf('a = 1'));
    expect(h.told).toEqual([]);
  });

  test('that answers before its successor is not shown either', async () => {
    const h = new Harness(['a = 1']);
    const [early] = h.live();
    h.edit(0, 'a = 2');
    await early.finish();
    expect(h.state(0)).toMatchObject({ status: 'running', outputs: [] });
  });
});

describe('during a run', () => {
  async function runningBelow() {
    const h = new Harness(['a = 1;', 'b = a']);
    await h.runOf('a = 1;').finish();
    return { h, run: h.runOf('b = a') };
  }

  test('an edit above that changes no value lets it go on', async () => {
    const { h, run } = await runningBelow();
    h.edit(0, 'a = 2 - 1;');
    await h.runOf('a = 2 - 1;').finish();
    expect(h.live()).toEqual([run]);
  });

  test('an edit above that changes its input restarts it', async () => {
    const { h, run } = await runningBelow();
    h.edit(0, 'a = 2;');
    await h.runOf('a = 2;').finish();
    expect(run.signal.aborted).toBe(true);
    await h.drain();
    expect(h.shown(1)).toEqual([2]);
  });

  test('its answer is stale while the edit above is still running', async () => {
    const { h, run } = await runningBelow();
    h.edit(0, 'a = 2;');
    await run.finish();
    expect(h.state(1)).toMatchObject({ status: 'queued', stale: true });
  });

  test('a failure above ends it', async () => {
    const { h, run } = await runningBelow();
    h.edit(0, 'a = oops;');
    await h.runOf('a = oops;').finish();
    expect([run.signal.aborted, h.state(1).status]).toEqual([true, 'waiting']);
  });

  test('deleting its cell ends it, and nothing more is heard', async () => {
    const { h, run } = await runningBelow();
    h.apply(removeCell(h.notebook, h.id(1)));
    h.told = [];
    await run.finish();
    expect([run.signal.aborted, h.told]).toEqual([true, []]);
  });

  test('undoing the edit brings back the last result without a run', async () => {
    const h = await settled(['a = 1']);
    h.edit(0, 'a = 2');
    h.edit(0, 'a = 1');
    expect(h.live()).toEqual([]);
    expect(h.state(0)).toMatchObject({ status: 'done', stale: false });
  });

  test('progress and partial outputs show, and a stop keeps the outputs as stale', async () => {
    const { h, run } = await runningBelow();
    run.host.progress({ stage: 'solving', iteration: 3 });
    run.host.partial(outputsOf('b = 7'));
    expect(h.state(1)).toMatchObject({ stale: false, progress: { iteration: 3 } });
    h.graph.stop();
    await run.finish();
    expect(h.state(1)).toMatchObject({ status: 'stopped', stale: true });
    expect(h.shown(1)).toEqual([7]);
  });

  test('a cell with two changed inputs runs once, with both', async () => {
    const h = await settled(['a = 1;', 'b = a;', 'c = a;', 'd = [b c]']);
    h.edit(0, 'a = 2;');
    expect(await h.drain()).toEqual(['a = 2;', 'b = a;', 'c = a;', 'd = [b c]']);
  });

  test('the observer may edit the notebook', async () => {
    const cells = [createCell('code', 'a = 1'), createCell('code', 'b = a')];
    const graph = new Graph(localEvaluator, (_, state) => {
      if (state.source === 'a = 1') graph.update([{ ...cells[0], text: 'a = 2' }, cells[1]]);
    });
    graph.update(cells);
    await graph.settled();
    expect(graph.state(cells[1].id).outputs[0].value.re[0]).toBe(2);
  });
});

describe('during a drag', () => {
  const [SOLVE, PLOT] = ['k = 10 * s;', 'p = [s k]'];

  async function slide(h, value) {
    h.drag(0, `s = ${value};`);
    await h.runOf(`s = ${value};`).finish();
  }

  test('a frame under way is completed and shown as stale, then the newest value runs', async () => {
    const h = await settled(['s = 0;', SOLVE, PLOT]);
    h.runs = [];
    for (const value of [1, 2, 3]) await slide(h, value);
    await h.runOf(SOLVE).finish();
    await h.runOf(PLOT).finish();
    expect(h.shown(2)).toEqual([1, 10]);
    expect(h.state(2).stale).toBe(true);
    await h.drain();
    expect(h.shown(2)).toEqual([3, 30]);
    expect(h.state(2).stale).toBe(false);
    expect(h.runs.filter((run) => run.job.source === SOLVE)).toHaveLength(2);
    expect(h.runs.some((run) => run.signal.aborted)).toBe(false);
  });

  test('pictures keep coming though a new value arrives before every answer', async () => {
    const h = await settled(['s = 0;', SOLVE, PLOT]);
    const pictures = new Set();
    for (let value = 1; value <= 30; value++) {
      h.drag(0, `s = ${value};`);
      await h.live()[0].finish();
      const [s, k] = h.shown(2);
      expect(k).toBe(10 * s);
      pictures.add(s);
    }
    expect(pictures.size).toBeGreaterThanOrEqual(8);
  });

  test('a slow cell does not hold up the quick ones', async () => {
    const h = await settled(['s = 0;', 'slow = s;', 'quick = s']);
    for (const value of [1, 2, 3]) {
      await slide(h, value);
      await h.runOf('quick = s').finish();
      expect(h.state(2)).toMatchObject({ status: 'done', stale: false });
      expect(h.shown(2)).toEqual([value]);
    }
    expect(h.liveSources()).toEqual(['slow = s;']);
  });

  test('an unrelated run is left alone', async () => {
    const h = new Harness(['s = 0;', 'slow = 1;']);
    const slow = h.runOf('slow = 1;');
    await h.runOf('s = 0;').finish();
    await slide(h, 1);
    h.release();
    expect(h.live()).toEqual([slow]);
  });

  test('a return to the last value is current at once, whatever is still under way', async () => {
    const h = await settled(['s = 0']);
    h.drag(0, 's = 1');
    h.drag(0, 's = 0');
    await h.drain();
    expect(h.state(0)).toMatchObject({ status: 'done', stale: false, source: 's = 0' });
  });

  test('solvers start warm, and afresh on release', async () => {
    const memos = new Map([['solver', 1]]);
    const h = new Harness(['s = 0;', SOLVE]);
    await h.runOf('s = 0;').finish();
    await h.runOf(SOLVE).finish({ memos });
    await slide(h, 1);
    expect(h.runOf(SOLVE).job.memos).toBe(memos);
    await h.runOf(SOLVE).finish({ memos });
    h.release();
    expect(h.live().map(({ job }) => [job.source, job.memos])).toEqual([[SOLVE, undefined]]);
  });

  test('release ends the frames under way', async () => {
    const h = await settled(['s = 0;', SOLVE, PLOT]);
    await slide(h, 1);
    const old = h.runOf(SOLVE);
    await slide(h, 2);
    h.release();
    expect(old.signal.aborted).toBe(true);
    expect(await h.drain()).toEqual([SOLVE, PLOT]);
    expect(h.shown(2)).toEqual([2, 20]);
  });

  test('stop holds, though a newer value is pending', async () => {
    const h = await settled(['s = 0;', SOLVE]);
    await slide(h, 1);
    await slide(h, 2);
    h.graph.stop();
    expect([h.live(), h.state(1).status]).toEqual([[], 'stopped']);
  });
});
