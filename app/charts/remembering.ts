/** For `$derived.by`: a computation that sees its own last result. */
export function remembering<Result>(next: (last: Result | undefined) => Result): () => Result {
  let last: Result | undefined;
  return () => (last = next(last));
}

/** In pixels. Anything narrower is hidden, or caught in the middle of a resize. */
const NARROWEST = 80;

/** For `$derived.by`: the last width at which something could be drawn, or 0 before there is one. */
export function usableWidth(measured: () => number): () => number {
  return remembering<number>((last = 0) => (measured() >= NARROWEST ? measured() : last));
}
