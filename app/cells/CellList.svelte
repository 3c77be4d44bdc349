<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';

  import { insertCommands } from '../commands/insert-commands.ts';
  import { cursor } from '../state/cursor.svelte.ts';
  import { editing } from '../state/editing.svelte.ts';
  import { view } from '../state/view.svelte.ts';
  import CellFrame from './CellFrame.svelte';

  const inserts = insertCommands(() => editing.notebook.cells.length);
  const current = $derived(
    Math.max(
      0,
      editing.notebook.cells.findIndex(({ id }) => id === cursor.cell),
    ),
  );
</script>

{#each editing.notebook.cells as cell, index (cell.id)}
  <CellFrame {cell} {index} isAboveCursor={index < current} isTabStop={index === current} />
{/each}

{#if !view.presenting}
  <div class="inserts screen-only" role="group" aria-label="Add a cell at the end">
    {#each inserts as command (command.noun)}
      <button class="button quiet" aria-label={command.title} onclick={command.run}>
        <Plus size={15} />{command.noun}
      </button>
    {/each}
  </div>
{/if}

<style>
  .inserts {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 0.25rem;
    margin-top: 1.5rem;
  }
</style>
