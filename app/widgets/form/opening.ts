// A design that was added from the list opens with its form showing.
let awaited: string | undefined;

export function openFormOf(text: string): void {
  awaited = text;
}

/** True once, for the new cell with that text. */
export function formOpensFor(text: string | undefined): boolean {
  if (text === undefined || text !== awaited) return false;
  awaited = undefined;
  return true;
}
