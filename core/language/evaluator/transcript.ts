// What a run shows: its outputs in order, and its warnings.
import { LIMITS } from '../../limits.ts';
import type { Output, OutputBody, Problem, Span } from '../outputs.ts';

export type LazyOutput = OutputBody | (() => OutputBody | undefined);

interface Entry {
  span: Span;
  name?: string;
  body: LazyOutput;
}

const MOST_WARNINGS = 50;

/** A long cell shows what it has at most this often, in milliseconds. */
const PARTIAL_INTERVAL = 100;

export class Transcript {
  readonly warnings: Problem[] = [];
  private readonly entries: Entry[] = [];
  /** What a solver has so far. It follows the entries until the solver returns. */
  private preview?: () => Output[];
  private printed = 0;
  private hasNews = false;
  private nextPartial = performance.now() + PARTIAL_INTERVAL;

  constructor(private readonly sendPartial?: (outputs: Output[]) => void) {}

  /** One warning at a place is enough, however often a loop passes it. */
  warn(message: string, { from, to }: Span): void {
    const here = this.warnings.filter((warning) => warning.from === from && warning.to === to);
    if (here.length >= 3 || here.some((warning) => warning.message === message)) return;
    if (this.warnings.length < MOST_WARNINGS) {
      this.warnings.push({ severity: 'warning', message, from, to });
    }
  }

  /** Whether there is room for another output. Where there is none, it says so. */
  admits(span: Span): boolean {
    if (this.entries.length < LIMITS.outputs) return true;
    const limit = `a cell shows at most ${LIMITS.outputs} outputs`;
    this.warn(`The rest is not shown: ${limit}. A ; after a statement hides its value.`, span);
    return false;
  }

  add(body: LazyOutput, span: Span, name?: string): void {
    const isSameControl = ({ body: other }: Entry): boolean =>
      'valueSpan' in body && 'valueSpan' in other && other.valueSpan.from === body.valueSpan.from;
    if (('valueSpan' in body && this.entries.some(isSameControl)) || !this.admits(span)) return;
    this.entries.push({ span, name, body });
    this.hasNews = true;
  }

  print(text: string, span: Span): void {
    const room = LIMITS.printedCharacters - this.printed;
    if (text.length > room) {
      const limit = LIMITS.printedCharacters.toLocaleString('en-US');
      this.warn(`The rest is not shown: a cell prints at most ${limit} characters.`, span);
    }
    const shown = text.slice(0, room);
    if (shown === '') return;
    this.printed += shown.length;
    const last = this.entries.at(-1);
    if (last && 'text' in last.body) last.body = { kind: 'text', text: last.body.text + shown };
    else this.add({ kind: 'text', text: shown }, span);
    this.hasNews = true;
  }

  setPreview(preview: (() => Output[]) | undefined): void {
    this.hasNews ||= preview !== undefined;
    this.preview = preview;
  }

  outputs(): Output[] {
    return this.entries.flatMap(({ span, name, body }) => {
      const made = typeof body === 'function' ? body() : body;
      if (!made) return [];
      return name === undefined ? { ...made, span } : { ...made, span, name };
    });
  }

  soFar(): Output[] {
    return [...this.outputs(), ...(this.preview?.() ?? [])];
  }

  /** Sends the outputs so far, if there are new ones and it is time. */
  flush(): void {
    if (!this.hasNews || !this.sendPartial) return;
    const start = performance.now();
    if (start < this.nextPartial) return;
    this.hasNews = false;
    this.sendPartial(this.soFar());
    // Pictures that are slow to draw may take a fifth of the time at most.
    const end = performance.now();
    this.nextPartial = end + Math.max(PARTIAL_INTERVAL, 4 * (end - start));
  }
}
