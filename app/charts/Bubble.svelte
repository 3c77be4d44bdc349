<!-- A small note above a point of a picture, kept within its width. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Point } from '../../core/methods/index.ts';

  const { at, width, children }: { at: Point; width: number; children: Snippet } = $props();

  const share = $derived(at[0] < 130 || at[0] > width - 130 ? at[0] / width : 0.5);
</script>

<div role="tooltip" style:translate="calc({at[0]}px - {100 * share}%) calc({at[1] - 15}px - 100%)">
  {@render children()}
</div>

<style>
  div {
    position: absolute;
    top: 0;
    left: 0;
    z-index: 3;
    width: max-content;
    max-width: 16rem;
    padding: 0.25rem 0.55rem;
    border-radius: var(--radius);
    background: var(--raised);
    box-shadow: var(--shadow);
    color: var(--text);
    font: var(--size-small) / 1.45 var(--font-ui);
    font-variant-numeric: tabular-nums;
    pointer-events: none;
  }
</style>
