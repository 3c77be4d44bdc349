<script lang="ts">
  import Pin from '@lucide/svelte/icons/pin';
  import { isPinned, togglePin } from '../widgets/marking.svelte.ts';

  const { key }: { key: string } = $props();
</script>

<button
  class="button icon small"
  aria-label="Pin to compare"
  title={isPinned(key)
    ? 'Remove the pinned result'
    : 'Pin this result, to compare the next ones with it'}
  aria-pressed={isPinned(key)}
  onclick={() => togglePin(key)}
>
  <Pin size={14} />
</button>
