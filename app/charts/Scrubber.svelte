<!-- Chooses a frame of a picture's film, or plays them all. It edits no text and solves nothing. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import { untrack } from 'svelte';
  import type { Film } from '../../core/methods/index.ts';

  interface Props {
    film: Film;
    frame: number;
    onseek: (frame: number) => void;
  }

  const { film, frame, onseek }: Props = $props();

  /** In milliseconds: how long a whole film takes, and the longest that one frame stays. */
  const DURATION = 5000;
  const SLOWEST = 250;

  let playing = $state(false);

  const last = $derived(film.frames.length - 1);

  $effect(() => {
    if (!playing) return;
    const first = untrack(() => (frame < last ? frame : 0));
    const [started, interval] = [performance.now(), Math.min(SLOWEST, DURATION / last)];
    // Frames go by the clock, so a slow page skips some and is not slowed.
    let request = requestAnimationFrame(function advance() {
      const next = Math.min(last, first + Math.floor((performance.now() - started) / interval));
      onseek(next);
      if (next === last) playing = false;
      else request = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(request);
  });

  function seek(next: number): void {
    playing = false;
    onseek(next);
  }
</script>

<div class="scrubber">
  <button
    class="button icon small screen-only"
    aria-label={playing ? 'Pause' : 'Play'}
    onclick={() => (playing = !playing)}
  >
    {#if playing}<Pause size={14} />{:else}<Play size={14} />{/if}
  </button>
  <input
    class="range screen-only"
    type="range"
    max={last}
    value={frame}
    aria-label={film.label}
    aria-valuetext={film.frames[frame].label}
    style:--share={frame / last}
    oninput={({ currentTarget }) => seek(currentTarget.valueAsNumber)}
  />
  <span>{film.label} {film.frames[frame].label}</span>
</div>

<style>
  .scrubber {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  span {
    flex: none;
    min-width: 10ch;
    font-variant-numeric: tabular-nums;
  }
</style>
