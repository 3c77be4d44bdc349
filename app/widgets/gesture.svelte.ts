// A gesture is one undo step, and the page holds still under the pointer while it lasts.
import type { Host } from '../host.ts';

/** In milliseconds: how long after a gesture its last result may still move the page. */
const AFTERMATH = 1000;

let current = $state.raw<Gesture>();
let stopAnchoring: (() => void) | undefined;

export const gestureIsOn = (): boolean => current !== undefined;

/** Scrolls by as much as the page grows or shrinks above an element, until told to stop. */
function keepInPlace(anchor: Element): () => void {
  const { style } = document.documentElement;
  const topOf = (): number => anchor.getBoundingClientRect().top + scrollY;
  let top = topOf();
  const observer = new ResizeObserver(() => {
    const shift = anchor.isConnected ? topOf() - top : 0;
    if (Math.abs(shift) < 1) return;
    scrollBy({ top: shift, behavior: 'instant' });
    top += shift;
  });
  observer.observe(document.body);
  // The browser's own anchoring would make up for the same shift a second time.
  style.overflowAnchor = 'none';
  return () => {
    observer.disconnect();
    style.overflowAnchor = '';
  };
}

export interface Gesture {
  end: () => void;
}

/** `anchor` stays where it is on the screen. */
export function beginGesture(host: Host, anchor: Element): Gesture {
  current?.end();
  stopAnchoring?.();
  const stop = (stopAnchoring = keepInPlace(anchor));
  const gesture = {
    end(): void {
      if (current !== gesture) return;
      current = undefined;
      host.endGesture();
      setTimeout(() => stopAnchoring === stop && stop(), AFTERMATH);
    },
  };
  current = gesture;
  host.beginGesture();
  return gesture;
}
