import type { Value } from '../values/index.ts';

/**
 * The parts of one variable that indexed assignments made, and that nothing else has seen. These
 * alone may be overwritten, so a loop over `x(k) = v` copies x once and values still never change.
 */
export class Ownership {
  /** The variable's value as a whole, if that is owned. */
  whole?: Value;
  private parts?: WeakSet<Value>;

  has(value: Value): boolean {
    return value === this.whole || this.parts?.has(value) === true;
  }

  addPart(part: Value): void {
    (this.parts ??= new WeakSet()).add(part);
  }

  /** Notes that a value read from the variable may now be held elsewhere. */
  share(value: Value): void {
    if (value === this.whole) this.whole = undefined;
    // Anything but an array may hold other parts.
    if (value.kind === 'array') this.parts?.delete(value);
    else this.parts = undefined;
  }
}
