<!-- How a mark looks, in the legend. -->
<script lang="ts">
  import type { Mark } from '../../core/methods/index.ts';
  import { isHollow, symbolPath } from './symbols.ts';
  import { TINT, colourOf, toneOf } from './tones.ts';

  const { marks }: { marks: readonly Mark[] } = $props();

  const OVAL = 'M2,6a8,4.5 0 1 0 16,0a8,4.5 0 1 0 -16,0';
  const BOX = 'M3,1h14v10h-14z';

  function shapeOf(mark: Mark): { d: string; fill?: number; stroke?: number } {
    switch (mark.kind) {
      case 'points': {
        const { symbol = 'dot' } = mark;
        return {
          d: `M10,6${symbolPath(symbol, 3.5)}`,
          ...(isHollow(symbol) ? { stroke: 1.6 } : { fill: 1 }),
        };
      }
      case 'stems':
        return { d: 'M10,12v-6a2.2,2.2 0 1 1 0.01,0', fill: 1, stroke: 1.25 };
      case 'band':
        return { d: BOX, fill: 1.3 * TINT.band };
      case 'bars':
        return { d: BOX, ...(mark.dashed ? { stroke: 1.25 } : { fill: TINT.bars }) };
      case 'ellipses':
      case 'disk':
        return { d: OVAL, stroke: 1.4, fill: mark.filled ? 1.5 * TINT[mark.kind] : 0 };
      case 'polygon':
        return { d: BOX, stroke: 1.4, fill: mark.filled ? TINT.polygon : 0 };
      case 'wall':
        return { d: 'M1,9h18', stroke: 1.75 };
      default:
        return {
          d: 'M1,6h18',
          stroke: Math.min(3, mark.width ?? (mark.kind === 'paths' ? 1 : 1.75)),
        };
    }
  }
</script>

<svg width="20" height="12" viewBox="0 0 20 12" aria-hidden="true">
  {#each marks as mark, k (k)}
    {@const { d, fill = 0, stroke = 0 } = shapeOf(mark)}
    {@const colour = colourOf(toneOf(mark))}
    {#if mark.kind === 'wall'}
      <path d="M1,2h18v7h-18z" fill={colour} fill-opacity={1.5 * TINT.wall} />
    {/if}
    <path
      {d}
      fill={colour}
      fill-opacity={fill}
      stroke={colour}
      stroke-width={stroke}
      stroke-dasharray={mark.dashed && mark.kind !== 'points' ? '4 3' : undefined}
      opacity={mark.kind === 'paths' ? 0.8 : Math.max(0.35, mark.opacity ?? 1)}
    />
  {/each}
</svg>

<style>
  svg {
    flex: none;
  }
</style>
