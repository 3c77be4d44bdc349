// The variables of one script or one call of a function.
import type { Workspace } from '../builtin.ts';
import { type Sweep, isSwept } from '../syntax/clearing.ts';
import type { Value } from '../values/index.ts';
import { type Operand, type Operands, box, listOf, unbox } from './operand.ts';
import type { Ownership } from './ownership.ts';
import type { Run } from './run.ts';

/** The names of a script or a function, each with its slot in a frame. */
export class Scope {
  readonly slots = new Map<string, number>();

  /** `source` is the text that the spans of its code refer to. */
  constructor(readonly source: string) {}

  slotOf(name: string): number {
    const slot = this.slots.get(name) ?? this.slots.size;
    this.slots.set(name, slot);
    return slot;
  }
}

/** What `end` refers to: subscript `position` of `count`, on `subject`. */
export interface Indexing {
  subject: Operand;
  position: number;
  count: number;
}

export class Frame implements Workspace {
  readonly values: (Operand | undefined)[];
  /** Whether the slot was assigned or cleared, as against given. */
  readonly changed: boolean[];
  readonly owned: (Ownership | undefined)[];
  /** Whether spans in this frame's code are places in the cell being run. */
  readonly isInCell: boolean;
  indexing?: Indexing;
  /** The slots whose values a sweep has reached since they were assigned. */
  forgotten?: Set<number> = undefined;
  /** Each once, by its text, however often a loop repeats it. */
  sweeps?: Map<string, Sweep> = undefined;

  constructor(
    readonly run: Run,
    readonly scope: Scope,
    readonly parameters: readonly string[] = [],
  ) {
    this.isInCell = scope.source === run.source;
    const { size } = scope.slots;
    this.values = new Array<Operand | undefined>(size).fill(undefined);
    this.changed = new Array<boolean>(size).fill(false);
    this.owned = new Array<undefined>(size).fill(undefined);
  }

  store(slot: number, value: Operand | undefined): void {
    this.values[slot] = value;
    this.changed[slot] = true;
    this.owned[slot] = undefined;
    this.forgotten?.delete(slot);
  }

  /** Notes that a variable, or these parts of it, may now be held elsewhere. */
  share(slot: number, parts: Operands): void {
    const owned = this.owned[slot];
    if (!owned) return;
    for (const part of listOf(parts)) if (typeof part === 'object') owned.share(part);
  }

  get(name: string): Value | undefined {
    const slot = this.scope.slots.get(name);
    const value = slot === undefined ? undefined : this.values[slot];
    if (slot === undefined || value === undefined) return undefined;
    this.share(slot, value);
    return box(value);
  }

  set(name: string, value: Value): void {
    this.store(this.scope.slotOf(name), unbox(value));
  }

  delete(name: string): void {
    this.store(this.scope.slotOf(name), undefined);
  }

  forget(sweep: Sweep): void {
    (this.sweeps ??= new Map()).set(JSON.stringify(sweep), sweep);
    for (const name of this.names()) if (isSwept(sweep, name)) this.forgetName(name);
  }

  forgetName(name: string): void {
    const slot = this.scope.slotOf(name);
    (this.forgotten ??= new Set()).add(slot);
    // The next assignment must go through `store`, and not into the old array.
    this.owned[slot] = undefined;
  }

  isForgotten(name: string): boolean {
    return this.forgotten?.has(this.scope.slots.get(name) ?? -1) ?? false;
  }

  names(): string[] {
    const defined = [...this.scope.slots].filter(([, slot]) => this.values[slot] !== undefined);
    return defined.map(([name]) => name);
  }
}

/** A compiled expression that gives one value. */
export type Evaluate = (frame: Frame) => Operand;

/** A compiled expression that may give a list, or the `nargout` results of a call. */
export type EvaluateAll = (frame: Frame, nargout: number) => Operands;
