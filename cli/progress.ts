import type { Progress } from '../core/methods/index.ts';

const INTERVAL_MS = 100;
const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[K';

export function describeProgress({ stage, iteration, fraction }: Progress): string {
  const text = `${stage}, iteration ${iteration}`;
  if (fraction === undefined) return text;
  const filled = Math.round(BAR_WIDTH * Math.min(1, Math.max(0, fraction)));
  return `[${'#'.repeat(filled).padEnd(BAR_WIDTH)}] ${text}`;
}

/** One line on standard error that is rewritten in place, if that is a terminal. */
export class ProgressLine {
  private shownAt = Date.now();
  private visible = false;

  show(progress: Progress): void {
    if (Date.now() - this.shownAt < INTERVAL_MS) return;
    this.shownAt = Date.now();
    if (!process.stderr.isTTY) return;
    const width = (process.stderr.columns || 80) - 1;
    process.stderr.write(ERASE_LINE + describeProgress(progress).slice(0, width));
    this.visible = true;
  }

  erase(): void {
    if (this.visible) process.stderr.write(ERASE_LINE);
    this.visible = false;
  }
}
