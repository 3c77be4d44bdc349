// Runs the open notebook, and makes what the graph says of it reactive.
import { SvelteMap } from 'svelte/reactivity';
import type { Span } from '../../core/language/outputs.ts';
import { type CellId, type CellState, Graph, type Variable } from '../../core/notebook/index.ts';
import { createPool } from '../../workers/index.ts';
import { lazy } from '../loading.svelte.ts';
import { readSetting, writeSetting } from '../storage/settings.ts';
import { type Cause, editing } from './editing.svelte.ts';
import { notices } from './notices.svelte.ts';

/** Milliseconds after the last key. Most half-typed text is wrong, and need not be told so. */
const TYPING_PAUSE = 400;

/** Set while cells run. If it is still there at the next start, they brought the tab down. */
const RUNNING = 'running';

export const pool = createPool();
export const catalogue = lazy(() => pool.catalogue());

export const isUnderWay = (state?: CellState): boolean =>
  state?.status === 'queued' || state?.status === 'running';

class Evaluation {
  readonly states = new SvelteMap<CellId, CellState>();
  /** There is typed text that the graph has not seen. */
  typing = $state(false);
  readonly running = $derived(editing.codeCells.some(({ id }) => isUnderWay(this.states.get(id))));

  private graph = new Graph(pool);
  /** Counts the graph's changes, which are not reactive themselves. */
  private revision = $state(0);
  private pause?: ReturnType<typeof setTimeout>;
  private crashed = readSetting(RUNNING, 'sessionStorage') !== undefined;

  constructor() {
    editing.subscribe((cause) => this.changed(cause));
    addEventListener('pagehide', () => writeSetting(RUNNING, undefined, 'sessionStorage'));
  }

  /** Runs the cell even if it is up to date. */
  run(id: CellId): void {
    this.update();
    this.graph.run(id);
  }

  /** Brings the cell up to date now, though it be held or stopped. */
  refresh(id: CellId): void {
    this.update();
    const status = this.states.get(id)?.status;
    if (status !== undefined && status !== 'done' && status !== 'running') this.graph.run(id);
  }

  runAll(): void {
    this.update();
    this.graph.runAll();
  }

  stop(id?: CellId): void {
    this.update();
    this.graph.stop(id);
  }

  variables(): Variable[] {
    return this.watchedGraph.variables();
  }

  variablesAbove(id?: CellId): Variable[] {
    return this.watchedGraph.variablesAbove(id);
  }

  definitionOf(name: string, id: CellId, offset: number): (Span & { cell: CellId }) | undefined {
    return this.graph.definitionOf(name, id, offset);
  }

  private get watchedGraph(): Graph {
    void this.revision;
    return this.graph;
  }

  private changed(cause: Cause): void {
    if (cause === 'opened') this.startAfresh();
    if (cause !== 'typed' && cause !== 'followed') return this.update();
    this.typing = true;
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.update(), TYPING_PAUSE);
  }

  private startAfresh(): void {
    this.graph.dispose();
    this.states.clear();
    const observe = (id: CellId, state: CellState): void => {
      const wasOnlyProgress =
        state.status === 'running' && this.states.get(id)?.status === 'running';
      this.states.set(id, state);
      if (!wasOnlyProgress) this.revision++;
    };
    this.graph = new Graph(pool, observe, { paused: this.crashed });
    if (this.crashed) {
      const action = { label: 'Run all', run: () => this.runAll() };
      notices.warn(
        'This tab closed while cells were running, so they have not been started.',
        action,
      );
    }
    this.crashed = false;
  }

  private update(): void {
    clearTimeout(this.pause);
    this.typing = false;
    writeSetting(RUNNING, 'yes', 'sessionStorage');
    this.graph.update(editing.notebook.cells, { dragging: editing.dragging });
    this.revision++;
    void this.graph.settled().then(() => writeSetting(RUNNING, undefined, 'sessionStorage'));
  }
}

export const evaluation = new Evaluation();
