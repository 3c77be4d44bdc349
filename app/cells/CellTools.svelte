<script lang="ts">
  import GripVertical from '@lucide/svelte/icons/grip-vertical';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Play from '@lucide/svelte/icons/play';
  import Plus from '@lucide/svelte/icons/plus';
  import type { Cell } from '../../core/notebook/index.ts';
  import { cellCommands as commands } from '../commands/cell-commands.ts';
  import { insertCommands } from '../commands/insert-commands.ts';
  import { cursor } from '../state/cursor.svelte.ts';
  import { evaluation } from '../state/evaluation.svelte.ts';
  import Menu from '../ui/Menu.svelte';
  import { reordering } from './reordering.svelte.ts';

  const { cell, index, isCurrent }: { cell: Cell; index: number; isCurrent: boolean } = $props();

  const actions = [
    [commands.hold, commands.release, commands.hide, commands.unhide],
    [commands.addAbove, commands.moveUp, commands.moveDown],
    [commands.toProse, commands.toCode, commands.duplicate, commands.merge],
    [commands.delete],
  ];
  const inserts = [insertCommands(() => index + 1)];
  const tabindex = $derived(isCurrent ? 0 : -1);
  const milliseconds = $derived(evaluation.states.get(cell.id)?.milliseconds);
  const duration = $derived(
    milliseconds === undefined
      ? ''
      : `. The last run took ${Math.ceil(milliseconds).toLocaleString('en')} ms.`,
  );
</script>

<div class="tools screen-only">
  <Menu
    class="button icon small"
    label="Cell actions"
    title="Click for actions, drag to move"
    groups={actions}
    {tabindex}
    draggable="true"
    ondragstart={(event) => reordering.start(event, cell)}
    ondragend={() => reordering.end()}
  >
    <GripVertical size={15} />
  </Menu>
  {#if cell.kind === 'code'}
    <button
      class="button icon small"
      aria-label="Run the cell"
      title="Run the cell{duration}"
      {tabindex}
      onclick={() => evaluation.run(cell.id)}
    >
      <Play size={14} />
    </button>
  {:else}
    <button
      class="button icon small"
      aria-label="Edit the text"
      title="Edit the text"
      {tabindex}
      onclick={() => cursor.edit(cell.id)}
    >
      <Pencil size={14} />
    </button>
  {/if}
  <Menu class="button icon small" label="Add a cell below" groups={inserts} {tabindex}>
    <Plus size={16} />
  </Menu>
</div>

<style>
  .tools {
    position: absolute;
    top: 0.85rem;
    right: calc(100% - var(--gutter) + 0.85rem);
    display: flex;
  }

  /* With no margin to stand in, the tools ride on the cell's top edge. */
  @container page (width < 62rem) {
    .tools {
      top: -0.7rem;
      right: calc(var(--gutter) + 0.25rem);
      z-index: 3;
      gap: 0.25rem;
      border: 1px solid var(--line);
      border-radius: var(--radius);
      background: var(--raised);
    }
  }

  @media (pointer: coarse) {
    .tools > :global(.button.icon.small) {
      width: 2.25rem;
      height: 2rem;
    }
  }
</style>
