/** A fixed size, or a symbol such as `n` or `N+1` that the fields of one method share. */
export type Size = number | string;

function split(size: string): [symbol: string, offset: number] {
  const [symbol, offset = '0'] = size.split('+');
  return [symbol, Number(offset)];
}

/** The values of the size symbols. The first field that uses a symbol fixes it. */
export class Sizes {
  private readonly fixed: Map<string, { value: number; field: string }>;

  constructor(outer?: Sizes) {
    this.fixed = new Map(outer?.fixed);
  }

  get(size: Size): number | undefined {
    if (typeof size === 'number') return size;
    const [symbol, offset] = split(size);
    const known = this.fixed.get(symbol);
    return known && known.value + offset;
  }

  /** A size that an earlier field has fixed. */
  of(size: Size): number {
    const value = this.get(size);
    if (value === undefined) throw new Error(`No earlier field fixes the size ${size}.`);
    return value;
  }

  /** Whether `value` agrees with the size, which it fixes if nothing has yet. */
  match(size: Size, value: number, field: string): boolean {
    const known = this.get(size);
    if (known !== undefined) return known === value;
    const [symbol, offset] = split(String(size));
    this.fixed.set(symbol, { value: value - offset, field });
    return true;
  }

  /** The size as a number if it is known, and else its symbol. */
  show(size: Size): string {
    return String(this.get(size) ?? size);
  }

  /** Why the sizes are what they are, such as ` (n = 4, from A)`. */
  origins(sizes: readonly Size[], field: string): string {
    const symbols = sizes.filter((size) => typeof size === 'string').map((size) => split(size)[0]);
    const reasons = [...new Set(symbols)].flatMap((symbol) => {
      const known = this.fixed.get(symbol);
      if (!known || known.field === field) return [];
      return `${symbol} = ${known.value}${known.field === symbol ? '' : `, from ${known.field}`}`;
    });
    return reasons.length > 0 ? ` (${reasons.join('; ')})` : '';
  }
}
