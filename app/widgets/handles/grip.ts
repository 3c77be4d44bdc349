// A grip is one thing to take hold of. It turns a movement on the screen into numbers to write.
import type { Handle, Point } from '../../../core/methods/index.ts';
import type { Write } from '../text/inputs.ts';
import type { Locked } from '../text/script.ts';

export interface Move {
  /** The handle as it will be, once the design has followed. */
  handle: Handle;
  /** Where the grip is now, in pixels. */
  at: Point;
  writes: Write[];
  reading: string;
}

export interface Grip {
  part: 'point' | 'marker' | 'move' | 'along' | 'across' | 'turn';
  label: string;
  /** In pixels. */
  at: Point;
  /** Its value in words, and as one number. */
  reading: string;
  value: number;
  /** The one direction on the screen in which it moves, if there is just one. */
  direction?: Point;
  locked?: Locked;
  /** The grip is taken to this pixel. */
  dragTo: (pixel: Point) => Move;
  /** An arrow key, as a step on the screen. */
  nudge: (step: Point) => Move;
}

/** Right and up are forwards. */
export const isForwards = ([dx, dy]: Point): boolean => dx - dy > 0;

/** The arrow keys, as steps on the screen. */
export const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
