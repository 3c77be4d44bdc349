<script lang="ts">
  import type { Mark } from '../../core/methods/index.ts';
  import { heatScale, ramp } from './heatmap.ts';
  import { formatNumber } from './numbers.ts';
  import Swatch from './Swatch.svelte';

  interface Props {
    marks: readonly Mark[];
    /** Called with the label under the pointer. */
    onpoint: (label: string | undefined) => void;
  }

  const { marks, onpoint }: Props = $props();

  const MOST_ENTRIES = 24;
  const RAMP_WIDTH = 96;

  const heatmap = $derived(marks.find((mark) => mark.kind === 'heatmap'));
  const labelled = $derived(marks.filter((mark) => mark.label && mark.kind !== 'heatmap'));
  const labels = $derived([...new Set(labelled.map((mark) => mark.label))]);

  /** A line with its points, or a band with its mean, share one swatch. */
  function swatchMarks(label: string | undefined): Mark[] {
    const own = labelled.filter((mark) => mark.label === label);
    return own
      .filter((mark, k) => own.findIndex(({ kind }) => kind === mark.kind) === k)
      .slice(0, 2);
  }
</script>

{#if labels.length > 0 || heatmap}
  <ul aria-label="Legend">
    {#if heatmap}
      {@const scale = heatScale(heatmap)}
      {@const shades = ramp(scale)}
      <li data-legend="colours">
        {#if heatmap.label}<span data-text>{heatmap.label}</span>{/if}
        {#if shades.length > 0}
          {@const step = RAMP_WIDTH / shades.length}
          <span data-text>{formatNumber(scale.negative ? -scale.largest : scale.floor, 3)}</span>
          <svg width={RAMP_WIDTH} height="10" shape-rendering="crispEdges" aria-hidden="true">
            {#each shades as { colour, opacity }, k (k)}
              <rect x={k * step} width={step} height="10" fill={colour} fill-opacity={opacity} />
            {/each}
          </svg>
          <span data-text>{formatNumber(scale.positive ? scale.largest : 0, 3)}</span>
        {:else}
          <span data-text>no finite entry other than zero</span>
        {/if}
      </li>
    {/if}
    {#each labels.slice(0, MOST_ENTRIES) as label (label)}
      <li
        data-legend={label}
        onpointerenter={() => onpoint(label)}
        onpointerleave={() => onpoint(undefined)}
      >
        <Swatch marks={swatchMarks(label)} /><span data-text>{label}</span>
      </li>
    {/each}
    {#if labels.length > MOST_ENTRIES}
      <li><span data-text>and {labels.length - MOST_ENTRIES} more</span></li>
    {/if}
  </ul>
{/if}

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0.1rem 0.9rem;
    margin: 0;
    padding: 0;
    color: var(--muted);
    font-size: 12px;
    list-style: none;
  }

  li {
    display: flex;
    align-items: center;
    gap: 0.35rem;
    cursor: default;
  }
</style>
