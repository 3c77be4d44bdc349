// The state of the handles on one picture while they are dragged, and until the design has followed.
import type { Handle, Point } from '../../../core/methods/index.ts';
import type { Layout } from '../../charts/layout.ts';
import type { Host } from '../../host.ts';
import { commit } from '../editing.ts';
import { type Gesture, beginGesture } from '../gesture.svelte.ts';
import { Inputs } from '../text/inputs.ts';
import { Locked, type Script, attempt } from '../text/script.ts';
import type { Grip, Move } from './grip.ts';
import { gripsOf } from './grips.ts';

/** A grip in the hand. Every move is made from the text as it was when the grip was taken. */
export interface Held {
  index: number;
  grip: Grip;
  handles: readonly Handle[];
  inputs: Inputs;
}

export class Drag {
  held = $state.raw<Held>();
  move = $state.raw<Move>();
  /** The handles as the text now has them, while the picture lags behind. */
  ahead = $state.raw<readonly Handle[]>();

  private gesture?: Gesture;
  private written?: Script;

  constructor(private readonly host: Host) {}

  take(held: Held, anchor: Element): void {
    this.release();
    this.held = held;
    this.written = held.inputs.script;
    this.gesture = beginGesture(this.host, anchor);
  }

  /** Each step of a held-down arrow key starts where the last one ended. */
  nudge(layout: Layout, step: Point): void {
    const { held, move, written } = this;
    if (!held || !written) return;
    const inputs = new Inputs(written, held.inputs.design, held.inputs.plot);
    const grips = move ? gripsOf(move.handle, layout, inputs) : [held.grip];
    const grip = grips.find(({ part }) => part === held.grip.part);
    if (grip) this.apply(grip.nudge(step), inputs);
  }

  apply(move: Move, inputs = this.held?.inputs): void {
    const { held, written } = this;
    if (!held || !written || !inputs) return;
    const next = attempt(() => inputs.with(move.writes));
    if (next instanceof Locked) {
      this.host.notify(next.message);
      this.release();
      return;
    }
    this.move = move;
    this.ahead = held.handles.with(held.index, move.handle);
    commit(this.host, written, next.script);
    this.written = next.script;
  }

  /** Puts everything back as it was when the grip was taken. */
  cancel(): void {
    if (!this.held || !this.written) return;
    commit(this.host, this.written, this.held.inputs.script);
    this.ahead = this.held.handles;
    this.release();
  }

  release(): void {
    this.gesture?.end();
    this.gesture = this.held = this.move = undefined;
  }
}
