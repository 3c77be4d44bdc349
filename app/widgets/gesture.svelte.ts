// A gesture is one undo step, and the page holds still under the pointer while it lasts.
import type { Host } from '../host.ts';

/** In milliseconds: how long after a gesture its last result may still move the page. */
const AFTERMATH = 400;

let current = $state.raw<Gesture>();

export const gestureIsOn = (): boolean => current !== undefined;

export class Gesture {
  private endedAt = Infinity;

  /** `anchor` stays where it is on the screen, whatever grows or shrinks above it. */
  constructor(
    private readonly host: Host,
    anchor: Element,
  ) {
    current?.end();
    setCurrent(this);
    host.beginGesture();
    this.keepInPlace(anchor);
  }

  end(): void {
    if (current !== this) return;
    setCurrent(undefined);
    this.endedAt = performance.now();
    this.host.endGesture();
  }

  private keepInPlace(anchor: Element): void {
    const { style } = document.documentElement;
    const topOf = (): number => anchor.getBoundingClientRect().top + scrollY;
    let top = topOf();
    // The browser's own anchoring would make up for the same shift a second time.
    style.overflowAnchor = 'none';
    const follow = (): void => {
      if (current && current !== this) return;
      if (!anchor.isConnected || performance.now() > this.endedAt + AFTERMATH) {
        style.overflowAnchor = '';
        return;
      }
      const shift = topOf() - top;
      if (Math.abs(shift) >= 1) {
        scrollBy({ top: shift, behavior: 'instant' });
        top += shift;
      }
      requestAnimationFrame(follow);
    };
    requestAnimationFrame(follow);
  }
}

function setCurrent(gesture: Gesture | undefined): void {
  current = gesture;
}
