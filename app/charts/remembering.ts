/** For `$derived.by`: a computation that sees its own last result. */
export function remembering<Result>(next: (last: Result | undefined) => Result): () => Result {
  let last: Result | undefined;
  return () => (last = next(last));
}
