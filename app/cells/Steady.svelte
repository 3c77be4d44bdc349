<!-- Keeps its height during a drag, so that what is being dragged stays under the pointer. -->
<script lang="ts">
  import { type Snippet, untrack } from 'svelte';
  import { editing } from '../state/editing.svelte.ts';
  import { pointer } from '../state/pointer.svelte.ts';

  interface Props {
    /** What is not above the pointer may grow, but not shrink and pull the page up. */
    mayGrow?: boolean;
    children: Snippet;
  }

  const { mayGrow = false, children }: Props = $props();

  let sizes = $state.raw<ResizeObserverSize[]>();
  const isHeld = $derived(editing.dragging && pointer.down);
  const height = $derived(isHeld ? untrack(() => sizes && `${sizes[0].blockSize}px`) : undefined);
</script>

<div
  class:held={isHeld && !mayGrow}
  style:min-height={height}
  style:max-height={mayGrow ? undefined : height}
  bind:borderBoxSize={sizes}
>
  {@render children()}
</div>

<style>
  div {
    display: flow-root;
  }

  .held {
    overflow-y: clip;
  }
</style>
