<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Plus from '@lucide/svelte/icons/plus';
  import { pageCommands } from '../commands/page-commands.ts';
  import type { Command } from '../commands/command.ts';
  import Gallery from './Gallery.svelte';
  import Library from './Library.svelte';

  const { onclose }: { onclose: () => void } = $props();

  let query = $state('');

  function run(command: Command): void {
    onclose();
    command.run();
  }
</script>

<div class="actions">
  <button class="button primary" onclick={() => run(pageCommands.new)}>
    <Plus size={16} />New notebook
  </button>
  <button class="button" onclick={() => run(pageCommands.open)}>
    <FolderOpen size={16} />Open a file
  </button>
  <input
    class="input"
    type="search"
    aria-label="Search the notebooks"
    placeholder="Search"
    bind:value={query}
  />
</div>
<Library {query} onopen={onclose} />
<Gallery {query} onopen={onclose} />

<style>
  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem;
  }

  input {
    flex: 1 1 12rem;
  }
</style>
