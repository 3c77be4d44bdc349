<script lang="ts">
  import { untrack } from 'svelte';
  import { type CellId, getHost } from '../host.ts';
  import { focusableIfScrolling } from '../ui/scrolling.ts';
  import ControlView from '../widgets/controls/ControlView.svelte';
  import { callOfStatement } from '../widgets/editing.ts';
  import { gestureIsOn } from '../widgets/gesture.svelte.ts';
  import DesignCard from './DesignCard.svelte';
  import Figure from './Figure.svelte';
  import NamedValue from './NamedValue.svelte';
  import type { Shown } from './shown.ts';

  interface Props {
    cellId: CellId;
    shown: Shown;
    stale: boolean;
    /** It is the cell's only view of an unsolved design, or the first of its figures. */
    explains: boolean;
    onhold: (held: boolean) => void;
  }

  const { cellId, shown, stale, explains, onhold }: Props = $props();
  const host = getHost();

  let box = $state<DOMRectReadOnly>();

  const { output, leftOver = false } = $derived(shown);
  const source = $derived({ id: cellId, text: shown.text });
  const isCard = $derived(output.kind === 'value' && output.value.kind === 'design');
  const flows = $derived(output.kind === 'value' && output.value.kind === 'matrix');
  // A card that turns infeasible under a drag, and back, must not shake the page.
  const frozen = $derived(gestureIsOn() && (isCard || output.kind === 'figure'));
  const height = $derived(frozen ? untrack(() => box?.height) : undefined);
</script>

<div
  class={['output', output.kind, { flows, leftOver, card: isCard }]}
  data-output={isCard ? 'design' : output.kind}
  data-name={output.name}
  style:height={height === undefined ? undefined : `${height}px`}
  bind:contentRect={box}
>
  {#if output.kind === 'text'}
    <pre {@attach focusableIfScrolling}>{output.text.replace(/\n$/, '')}</pre>
  {:else if output.kind === 'control'}
    <ControlView {output} {source} />
  {:else if output.kind === 'figure'}
    <Figure {output} {source} stale={stale || leftOver} {explains} />
  {:else if output.value.kind === 'design'}
    {@const call = callOfStatement(host, source, output.span)}
    <DesignCard
      design={output.value}
      name={output.name}
      {cellId}
      stale={stale || leftOver}
      call={call?.name === output.value.method ? call : undefined}
    />
  {:else}
    <NamedValue {output} {source} {onhold} />
  {/if}
</div>

<style>
  .output {
    flex: 0 0 100%;
    min-width: 0;
  }

  /* Matrices and numbers stand side by side, like the formulas of a paper. */
  .flows {
    flex: 0 1 auto;
    min-width: min(5.5rem, 100%);
  }

  .card {
    display: grid;
    grid-template: 100% / minmax(0, 1fr);
  }

  .card > :global(*) {
    overflow: clip;
  }

  .control + :global(.control) {
    margin-top: -0.45rem;
  }

  .leftOver:not(.flows) {
    opacity: 0.5;
  }

  pre {
    max-height: 26rem;
    margin: 0;
    overflow: auto;
    font-size: var(--size-code);
  }
</style>
