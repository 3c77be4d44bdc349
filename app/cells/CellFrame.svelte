<!-- What all cells have: the selection, the tools in the margin, and a place to drop another. -->
<script lang="ts">
  import type { Cell } from '../../core/notebook/index.ts';
  import { cursor } from '../state/cursor.svelte.ts';
  import { view } from '../state/view.svelte.ts';
  import CellTools from './CellTools.svelte';
  import CodeCell from './CodeCell.svelte';
  import ProseCell from './ProseCell.svelte';
  import Steady from './Steady.svelte';
  import { reordering } from './reordering.svelte.ts';

  interface Props {
    cell: Cell;
    index: number;
    isAboveCursor: boolean;
    /** Tab stops at one cell, and the arrow keys lead to the others. */
    isTabStop: boolean;
  }

  const { cell, index, isAboveCursor, isTabStop }: Props = $props();

  let hovered = $state(false);
  const isCurrent = $derived(cursor.cell === cell.id);

  function takeFocus(frame: HTMLElement): void {
    if (cursor.request?.cell !== cell.id || cursor.request.place) return;
    cursor.request = undefined;
    frame.focus({ preventScroll: true });
    frame.scrollIntoView({ block: 'nearest' });
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keys of a selected cell act on it) -->
<div
  class="cell {cell.kind}"
  class:current={isCurrent && !view.presenting}
  class:presented={view.presenting}
  class:drop-above={reordering.gap === index}
  class:drop-below={reordering.gap === index + 1}
  role="group"
  aria-label="{cell.kind === 'code' ? 'Code' : 'Text'} cell {index + 1}"
  data-cell={cell.id}
  tabindex={isTabStop ? 0 : -1}
  onfocusin={() => cursor.arrive(cell.id)}
  onpointerdowncapture={() => cursor.arrive(cell.id)}
  onpointerenter={(event) => (hovered = event.pointerType !== 'touch')}
  onpointerleave={() => (hovered = false)}
  ondragover={(event) => reordering.hover(event, index)}
  ondrop={(event) => reordering.drop(event)}
  {@attach takeFocus}
>
  <Steady mayGrow={!isAboveCursor}>
    {#if cell.kind === 'code'}
      <CodeCell {cell} />
    {:else}
      <ProseCell {cell} />
    {/if}
  </Steady>
  {#if (hovered || isCurrent) && !view.presenting}
    <CellTools {cell} {index} {isCurrent} />
  {/if}
</div>

<style>
  /* The padding reaches into the margin, so that the pointer can travel to the tools. */
  .cell {
    position: relative;
    margin-inline: calc(-1 * var(--gutter));
    padding: 0.6rem var(--gutter);
    outline: none;
  }

  .code.presented:not(:has(:global([data-outputs] *, p))) {
    padding-block: 0;
  }

  .cell::before {
    content: '';
    position: absolute;
    inset: 0.6rem auto 0.6rem calc(var(--gutter) - 0.6rem);
    width: 2px;
    border-radius: 1px;
  }

  .current::before {
    background: var(--line);
  }

  .cell:focus::before {
    width: 3px;
    background: var(--accent);
  }

  .drop-above {
    box-shadow: 0 -1px 0 var(--accent);
  }

  .drop-below {
    box-shadow: 0 1px 0 var(--accent);
  }

  @media print {
    .cell::before {
      display: none;
    }
  }
</style>
