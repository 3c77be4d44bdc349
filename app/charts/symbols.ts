import type { Mark } from '../../core/methods/index.ts';

export type PointSymbol = NonNullable<Extract<Mark, { kind: 'points' }>['symbol']>;

export const isHollow = (symbol: PointSymbol): boolean => symbol === 'ring' || symbol === 'cross';

/** An SVG path around the current point, as large as a dot of radius r. */
export function symbolPath(symbol: PointSymbol, r: number): string {
  const side = 0.9 * r;
  const corner = 1.25 * r;
  const figures = {
    dot: `m${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
    cross: `m${-side},${-side}l${2 * side},${2 * side}m0,${-2 * side}l${-2 * side},${2 * side}`,
    square: `m${-side},${-side}h${2 * side}v${2 * side}h${-2 * side}z`,
    diamond: `m0,${-corner}l${corner},${corner}l${-corner},${corner}l${-corner},${-corner}z`,
  };
  return figures[symbol === 'ring' ? 'dot' : symbol];
}
