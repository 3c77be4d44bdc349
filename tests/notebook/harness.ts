// A graph whose cells really run, but only when the test lets them, so that it can stage any race.
import { valueToJson } from '../../core/language/index.ts';
import { evaluate } from '../../core/notebook/evaluate.ts';
import {
  Graph,
  HOLD,
  createCell,
  createNotebook,
  setFlag,
  updateCell,
} from '../../core/notebook/index.ts';

const tick = () => new Promise((resolve) => setImmediate(resolve));

export class Harness {
  /** Every run that was begun, in order. */
  runs = [];
  /** Every state that the observer was told. */
  told = [];

  constructor(sources, { held = [], ...options } = {}) {
    this.graph = new Graph(this, (id, state) => this.told.push({ id, ...state }), options);
    this.notebook = createNotebook(
      sources.map((source, i) => createCell('code', source, held.includes(i) ? [HOLD] : [])),
    );
    this.apply(this.notebook);
  }

  evaluate(job, host, signal) {
    return new Promise((resolve, reject) => {
      const settle = (action) => (argument) => {
        run.ended = true;
        action(argument);
        return tick();
      };
      const finish = settle((extra) =>
        resolve({ ...evaluate(structuredClone(job), {}), ...extra }),
      );
      const run = { job, host, signal, ended: false, finish, crash: settle(reject) };
      this.runs.push(run);
    });
  }

  id = (index) => this.notebook.cells[index].id;
  state = (index) => this.graph.state(this.id(index));
  statuses = () => this.notebook.cells.map(({ id }) => this.graph.state(id).status);
  live = () => this.runs.filter((run) => !run.ended && !run.signal.aborted);
  liveSources = () => this.live().map((run) => run.job.source);
  runOf = (source) => this.live().find((run) => run.job.source === source);

  apply(notebook, options?) {
    this.notebook = notebook;
    this.graph.update(notebook.cells, options);
  }

  edit(index, text, options?) {
    this.apply(updateCell(this.notebook, this.id(index), { text }), options);
  }

  drag = (index, text) => this.edit(index, text, { dragging: true });
  release = () => this.apply(this.notebook);
  hold = (index, on) => this.apply(setFlag(this.notebook, this.id(index), HOLD, on));

  /** Lets all runs end, and returns the texts of those that did. */
  async drain() {
    const sources = [];
    for (let run = this.live()[0]; run; run = this.live()[0]) {
      sources.push(run.job.source);
      await run.finish();
    }
    return sources;
  }

  value(index, name) {
    const value = this.graph.evaluation(this.id(index))?.assigned.get(name);
    return value && valueToJson(value);
  }

  /** The numbers on the screen, current or not. */
  shown(index) {
    return this.state(index).outputs.flatMap((output) => [...output.value.re]);
  }
}

export async function settled(sources, options?) {
  const harness = new Harness(sources, options);
  await harness.drain();
  return harness;
}
