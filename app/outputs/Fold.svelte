<!-- A line that unfolds. What is inside is made only while it is open. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  interface Props {
    summary: Snippet;
    children: Snippet;
    /** Until the user folds or unfolds it. */
    open?: boolean;
  }

  const { summary, children, open = false }: Props = $props();

  let chosen = $state<boolean>();
  const shown = $derived(chosen ?? open);
</script>

<div class="fold">
  <button aria-expanded={shown} onclick={() => (chosen = !shown)}>
    <ChevronRight size={14} />{@render summary()}
  </button>
  {#if shown}<div class="inside">{@render children()}</div>{/if}
</div>

<style>
  .fold {
    min-width: 0;
  }

  button {
    display: flex;
    align-items: start;
    gap: 0.25rem;
    line-height: 1.5rem;
    padding: 0 0.3rem 0 0;
    border: none;
    border-radius: var(--radius);
    background: none;
    color: var(--muted);
    font-size: var(--size-small);
    text-align: left;
    cursor: pointer;
  }

  button:hover {
    color: var(--text);
  }

  button > :global(svg:first-child) {
    flex: none;
    height: 1.5rem;
    transition: rotate 0.12s;
  }

  [aria-expanded='true'] > :global(svg:first-child) {
    rotate: 90deg;
  }

  .inside {
    margin: 0.1rem 0 0.3rem 6px;
    padding-left: 0.75rem;
    border-left: 1px solid var(--line);
  }
</style>
