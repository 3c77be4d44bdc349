<script lang="ts">
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import type { HTMLAttributes } from 'svelte/elements';
  import type { Point } from '../../../core/methods/index.ts';
  import Bubble from '../../charts/Bubble.svelte';
  import type { Grip } from './grip.ts';

  interface Props extends HTMLAttributes<HTMLElement> {
    id: string;
    grip: Grip;
    at: Point;
    reading: string;
    /** Of the picture. */
    width: number;
    held: boolean;
    hidden: boolean;
  }

  const { id, grip, at, reading, width, held, hidden, ...events }: Props = $props();

  const CURSORS = ['ew-resize', 'nwse-resize', 'ns-resize', 'nesw-resize'];

  const cursor = $derived.by(() => {
    if (!grip.direction) return grip.part === 'move' ? 'move' : held ? 'grabbing' : 'grab';
    const eighths = Math.round(Math.atan2(grip.direction[1], grip.direction[0]) / (Math.PI / 4));
    return CURSORS[(eighths + 8) % 4];
  });
</script>

<div
  class={['handle-area grip', grip.part, { held, away: hidden }]}
  role="slider"
  tabindex="0"
  aria-label={grip.label}
  aria-valuenow={grip.value}
  aria-valuetext={reading}
  data-key={id}
  data-handle={grip.part}
  style:translate="{at[0] + 0.5}px {at[1] + 0.5}px"
  style:cursor
  {...events}
>
  {#if grip.part === 'turn'}<RotateCw size={11} strokeWidth={2.75} />{/if}
</div>
<div class="reading">
  <Bubble {at} {width}><span class="label">{grip.label}</span> {reading}</Bubble>
</div>

<style>
  .grip {
    --size: 12px;
    outline: none;
    pointer-events: auto;
    touch-action: none;
    user-select: none;
  }

  .grip::after {
    content: '';
    width: var(--size);
    height: var(--size);
    border: 1.75px solid var(--text);
    border-radius: 50%;
    /* A pole that lies under it still shows. */
    background: color-mix(in srgb, var(--raised) 70%, transparent);
    transition:
      box-shadow 0.12s,
      opacity 0.12s;
  }

  .along,
  .across {
    --size: 10px;
  }

  :is(.along, .across)::after {
    border-width: 1.5px;
    border-radius: 2px;
  }

  .turn {
    --size: 18px;
    opacity: var(--revealed, 0);
  }

  .turn::after {
    border: 1px solid var(--line-strong);
  }

  .turn > :global(svg) {
    position: absolute;
  }

  .marker {
    --size: 18px;
  }

  .marker::after {
    border-width: 2.25px;
    background: none;
  }

  .grip:is(:hover, :focus-visible, .held)::after {
    border-color: var(--accent);
    box-shadow: 0 0 0 5px var(--selection);
  }

  .away {
    opacity: 0;
  }

  .reading {
    display: none;
  }

  .grip:is(:hover, :focus-visible, .held) + .reading {
    display: block;
  }

  .label {
    color: var(--muted);
  }

  @media (pointer: coarse) {
    .grip {
      top: -18px;
      left: -18px;
      width: 36px;
      height: 36px;
    }
  }
</style>
