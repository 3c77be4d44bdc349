<script lang="ts">
  import { desk } from '../storage/desk.svelte.ts';
  import { downloadNotebook } from '../storage/files.ts';

  const REASONS = {
    full: 'This browser’s storage is full',
    unavailable: 'This browser’s storage is unavailable',
  };
</script>

{#if desk.copy.failure}
  <div class="screen-only" role="alert">
    <span>{REASONS[desk.copy.failure]}, so your edits are not being saved.</span>
    <button class="button small" onclick={downloadNotebook}>Download the notebook</button>
    <button class="button quiet small" onclick={() => desk.copy.save()}>Try again</button>
  </div>
{/if}

<style>
  div {
    position: sticky;
    top: var(--bar-height);
    z-index: 19;
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    gap: 0.3rem 0.7rem;
    padding: 0.5rem 1rem;
    background: var(--bad-soft);
  }
</style>
