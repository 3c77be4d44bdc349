<!-- A number, a typeset matrix or, for a large one, a heat map. -->
<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Chart from '../charts/Chart.svelte';
  import Raised from '../charts/Raised.svelte';
  import { getHost } from '../host.ts';
  import Menu from '../ui/Menu.svelte';
  import { matrixMenu } from './actions.ts';
  import {
    FOLDED,
    type MatrixDisplay,
    UNFOLDED,
    entryText,
    exactEntry,
    heatmapOf,
    isFolded,
    prefersHeatmap,
  } from './matrix.ts';
  import MatrixTable from './MatrixTable.svelte';
  import SaveMenu from './SaveMenu.svelte';

  interface Props {
    matrix: MatrixDisplay;
    name?: string;
    /** Opens the grid at an entry. */
    onedit?: (row: number, column: number) => void;
  }

  const { matrix, name, onedit }: Props = $props();
  const host = getHost();

  let chosen = $state<'map' | 'folded' | 'unfolded'>();

  const size = $derived(`${matrix.rows}×${matrix.columns}`);
  const view = $derived(
    isFolded(matrix) ? (chosen ?? (prefersHeatmap(matrix) ? 'map' : 'folded')) : 'folded',
  );
  const menu = $derived(matrixMenu({ host, value: matrix, name }));
</script>

{#if matrix.re.length === 0}
  <span class="number empty">empty {size} matrix</span>
{:else if matrix.rows * matrix.columns === 1}
  <span class="number" title={exactEntry(matrix, 0)}>
    <Raised text={matrix.logical ? String(matrix.re[0] !== 0) : entryText(matrix, 0, 6)} />
  </span>
{:else}
  <div class="matrix" class:large={isFolded(matrix)} data-size={size}>
    {#if view === 'map'}
      <div
        class="map"
        style:width="{Math.min(500, 60 + Math.max(200, (440 * matrix.columns) / matrix.rows))}px"
      >
        <Chart picture={heatmapOf(matrix)}>
          {#snippet tools(figure)}<SaveMenu {figure} {name} />{/snippet}
        </Chart>
      </div>
    {:else}
      <MatrixTable {matrix} most={view === 'folded' ? FOLDED : UNFOLDED} onpick={onedit} />
    {/if}
    <div class="tools">
      {#if isFolded(matrix)}
        <span>{size}</span>
        <button
          class="button quiet small"
          onclick={() => (chosen = view === 'map' ? 'folded' : 'map')}
        >
          {view === 'map' ? 'Numbers' : 'Heat map'}
        </button>
        {#if view !== 'map'}
          <button
            class="button quiet small"
            onclick={() => (chosen = view === 'folded' ? 'unfolded' : 'folded')}
          >
            {view === 'folded' ? 'More' : 'Less'}
          </button>
        {/if}
      {/if}
      {#if onedit}
        <button
          class="button icon small"
          aria-label="Edit {name} as a grid"
          title="Edit as a grid"
          onclick={() => onedit(0, 0)}
        >
          <Pencil size={13} />
        </button>
      {/if}
      <Menu class="button icon small" label="More for {name ?? 'the matrix'}" groups={menu}>
        <Ellipsis size={14} />
      </Menu>
    </div>
  </div>
{/if}

<style>
  .number {
    font: 1rem / 1.45 var(--font-prose);
    font-variant-numeric: lining-nums;
  }

  .empty {
    color: var(--muted);
  }

  .matrix {
    display: flex;
    align-items: start;
    gap: 0.15rem;
    min-width: 0;
  }

  .map {
    display: grid;
    min-width: 0;
  }

  .tools {
    display: flex;
    flex: none;
    flex-flow: column wrap;
    align-self: stretch;
    width: 1.7rem;
    min-height: 1.625rem;
    contain: size;
    opacity: 0;
    transition: opacity 0.12s;
  }

  /* The tools hang below. */
  .large {
    position: relative;

    min-width: min(13rem, 100%);
    margin-bottom: 1.7rem;
    padding-right: 1.7rem;
  }

  .large .tools {
    position: absolute;
    top: 100%;
    flex-flow: row;
    align-items: center;
    width: max-content;
    contain: none;
    color: var(--muted);
    font-size: var(--size-small);
  }

  .large .tools,
  .matrix:is(:hover, :focus-within) .tools {
    opacity: 1;
  }

  @media (hover: none) {
    .tools {
      opacity: 1;
    }
  }

  @media print {
    .tools :global(button) {
      display: none;
    }
  }
</style>
