<!-- Which copy is open, and whether it is saved. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { desk } from '../storage/desk.svelte.ts';
  import { describeOrigin } from '../storage/origin.ts';
  import { lasting } from '../ui/lasting.svelte.ts';

  const copy = $derived(desk.copy);
  const which = $derived(copy.file?.name ?? describeOrigin(copy.origin, copy.id !== undefined));

  const isSlow = lasting(() => copy.state === 'saving', 500);

  const safety = $derived.by(() => {
    if (copy.file?.current) return copy.state === 'untouched' ? 'Unchanged' : 'Saved to the file';
    if (copy.state === 'untouched')
      return copy.origin.kind === 'new' ? 'Saved as you type' : 'Edits go to your own copy';
    if (copy.state === 'failed') return 'Not saved';
    if (isSlow.current) return 'Saving…';
    return copy.file ? 'Saved in this browser, not yet to the file' : 'Saved in this browser';
  });
</script>

<p data-save={copy.state}>
  <span class="which">{which}</span>
  <span class="safety">
    {#if copy.state === 'failed'}
      <TriangleAlert size={13} />
    {:else if copy.state !== 'untouched' && !isSlow.current}
      <Check size={13} />
    {/if}
    {safety}
  </span>
</p>

<style>
  p {
    display: flex;
    flex: 1;
    column-gap: 0.7rem;
    min-width: 0;
    margin: 0 0 0 0.35rem;
    padding-left: 0.9rem;
    border-left: 1px solid var(--line);
    font-size: var(--size-small);
    line-height: 1.35;
  }

  span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .which {
    font-weight: 500;
  }

  .safety {
    color: var(--muted);
  }

  .safety :global(svg) {
    vertical-align: -0.2em;
  }

  [data-save='failed'] .safety {
    color: var(--bad);
  }

  @media (width < 68rem) {
    p {
      flex-direction: column;
    }
  }

  @media (width < 36rem) {
    p {
      padding-left: 0;
      border: 0;
    }
  }
</style>
