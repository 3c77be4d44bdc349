<script lang="ts">
  import { structuredPatch } from 'diff';

  const { before, after }: { before: string; after: string } = $props();

  const MOST_LINES = 400;
  const MOST_CHARACTERS = 400;
  const TAGS: Record<string, string | undefined> = { '+': 'ins', '-': 'del' };

  const patch = $derived(
    structuredPatch('', '', before, after, '', '', {
      context: 2,
      stripTrailingCr: true,
      maxEditLength: 2000,
    }),
  );
  const lines = $derived(patch?.hunks.flatMap((hunk) => ['⋯', ...hunk.lines]).slice(1) ?? []);
</script>

<div>
  {#each lines.slice(0, MOST_LINES) as line, index (index)}
    <svelte:element this={TAGS[line[0]] ?? 'span'}>{line.slice(0, MOST_CHARACTERS)}</svelte:element>
  {:else}
    <span>{patch ? 'Nothing.' : 'Too much to show.'}</span>
  {/each}
  {#if lines.length > MOST_LINES}<span>⋯ and {lines.length - MOST_LINES} more lines</span>{/if}
</div>

<style>
  div {
    padding-block: 0.6rem;
    border-radius: var(--radius);
    background: var(--surface);
    font: var(--code-font);
    font-variant-ligatures: none;
  }

  div > :global(*) {
    display: block;
    padding-inline: 0.85rem;
    overflow-wrap: anywhere;
    text-decoration: none;
    white-space: pre-wrap;
  }

  div > :global(ins) {
    background: var(--good-soft);
  }

  div > :global(del) {
    background: var(--bad-soft);
  }
</style>
