<!-- Floats on the lower edge of the code, so that it moves nothing.  -->
<script lang="ts">
  import Square from '@lucide/svelte/icons/square';
  import type { Progress } from '../../core/methods/index.ts';

  const { progress, onstop }: { progress?: Progress; onstop: () => void } = $props();

  const percent = $derived(
    progress?.fraction === undefined ? undefined : Math.round(100 * progress.fraction),
  );
</script>

<div class="progress screen-only">
  <span class="stage">{progress?.stage ?? 'Running'}</span>
  {#if progress}<span class="count">iteration {progress.iteration}</span>{/if}
  <div class="bar" role="progressbar" aria-label="Progress" aria-valuenow={percent}>
    <div class:endless={percent === undefined} style:width="{percent ?? 35}%"></div>
  </div>
  <button class="button quiet small" onclick={onstop}>
    <Square size={10} fill="currentColor" />Stop
  </button>
</div>

<style>
  .progress {
    position: absolute;
    right: 0.5rem;
    bottom: -0.85rem;
    z-index: 2;
    display: flex;
    align-items: center;
    gap: 0.6rem;
    max-width: calc(100% - 1rem);
    padding-left: 0.7rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--raised);
    font-size: var(--size-small);
    white-space: nowrap;
  }

  .stage {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .count {
    min-width: 6em;
    color: var(--muted);
    font-variant-numeric: tabular-nums;
  }

  .bar {
    flex: 0 1 5rem;
    width: 5rem;
    min-width: 2rem;
    overflow: hidden;
    border-radius: 2px;
    background: var(--accent-soft);
  }

  .bar div {
    height: 4px;
    border-radius: 2px;
    background: var(--accent);
  }

  .endless {
    animation: sweep 1.3s ease-in-out infinite;
  }

  @keyframes sweep {
    from {
      translate: -100%;
    }
    to {
      translate: 300%;
    }
  }
</style>
