<!-- Stands where a handle would be if its value were not computed, and says why it is not. -->
<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import type { Point } from '../../../core/methods/index.ts';
  import Bubble from '../../charts/Bubble.svelte';
  import { getHost } from '../../host.ts';
  import type { Locked } from '../text/script.ts';

  const { label, locked, at, width }: { label: string; locked: Locked; at: Point; width: number } =
    $props();
  const host = getHost();

  function reveal(): void {
    if (locked.site && !host.presenting) host.reveal(locked.site.cell.id, locked.site.node);
  }
</script>

<button
  class="handle-area lock"
  aria-label="{label} cannot be dragged. {locked.message}"
  data-locked={label}
  style:translate="{at[0]}px {at[1]}px"
  onclick={reveal}
>
  <Lock size={11} />
</button>
<div class="why">
  <Bubble {at} {width}><b>{label}</b> cannot be dragged.<br />{locked.message}</Bubble>
</div>

<style>
  .lock {
    padding: 0;
    border: 3px solid transparent;
    background: var(--surface) padding-box;
    color: var(--muted);
    opacity: var(--revealed, 0);
    pointer-events: auto;
    cursor: help;
    transition: opacity 0.12s;
  }

  .why {
    display: none;
  }

  .lock:is(:hover, :focus) + .why {
    display: block;
  }

  b {
    font-weight: 600;
  }
</style>
