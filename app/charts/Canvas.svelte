<!-- The plot itself. Its place is kept from the start, and its axes for as long as the layout is. -->
<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import type { Mark, Picture } from '../../core/methods/index.ts';
  import { watchVisibility } from '../ui/visibility.ts';
  import type * as Draw from './draw.ts';
  import type { Layout } from './layout.ts';
  import { schedule, unschedule } from './schedule.ts';

  interface Scene {
    layout: Layout;
    picture: Picture;
    ghosts: readonly Mark[];
  }
  interface Props extends Scene {
    /** During a drag, a picture that nobody sees waits. */
    dragging: boolean;
    emphasis: (mark: Mark) => 'highlighted' | 'dimmed' | undefined;
  }

  const { layout, picture, ghosts, dragging, emphasis }: Props = $props();

  const identity = {};
  let canvas: HTMLElement;
  let busy = $state(false);
  let visible = $state(true);
  let drawn = $state.raw<Scene & { axes: Element; layer: Element }>();

  const { frame, x, y } = $derived(layout);
  const name = $derived.by(() => {
    const [across, up] = [picture.x.label, picture.y.label];
    const axes = up && across ? `${up} against ${across}` : (up ?? across);
    const labels = [...new Set(picture.marks.flatMap((mark) => mark.label ?? []))];
    return (
      [picture.title, axes, labels.slice(0, 12).join(', ')].filter(Boolean).join('. ') || 'Plot'
    );
  });

  function paint({ drawAxes, drawMarks }: typeof Draw, next: Scene): void {
    const kept = drawn?.layout === next.layout ? drawn : undefined;
    if (kept?.picture === next.picture && kept.ghosts === next.ghosts) return;
    const axes = kept?.axes ?? drawAxes(next.layout, document);
    const layer = drawMarks(next.picture.marks, next.ghosts, next.layout, document);
    kept?.layer.remove();
    axes.append(layer);
    if (!kept) show(canvas, axes);
    drawn = { ...next, axes, layer };
  }

  /** Svelte puts nothing inside the canvas, so it is ours to fill. */
  function show(target: HTMLElement, content: Element | string): void {
    target.replaceChildren(content);
  }

  $effect(() => {
    if (dragging && !visible) return;
    const next = { layout, picture, ghosts };
    const job = (draw: typeof Draw): void => {
      try {
        paint(draw, next);
      } catch (error) {
        // An old picture must not pass for the new one.
        show(canvas, 'This picture could not be drawn.');
        drawn = undefined;
        reportError(error);
      }
      busy = false;
    };
    busy = true;
    schedule(
      identity,
      untrack(() => visible),
      job,
    );
  });

  $effect(() => {
    const marks = drawn?.picture.marks ?? [];
    drawn?.layer.querySelectorAll('[data-mark]').forEach((group, k) => {
      const kind = emphasis(marks[k]);
      group.toggleAttribute('data-highlighted', kind === 'highlighted');
      group.toggleAttribute('data-dimmed', kind === 'dimmed');
    });
  });

  onDestroy(() => unschedule(identity));
</script>

<div
  role="img"
  aria-label={name}
  aria-busy={busy}
  data-frame={[frame.left, frame.top, frame.right, frame.bottom].join(' ')}
  data-x-domain={x.domain.join(' ')}
  data-y-domain={y.domain.join(' ')}
  style:aspect-ratio="{layout.width} / {layout.height}"
  bind:this={canvas}
  {@attach watchVisibility((now) => (visible = now))}
></div>

<style>
  div {
    width: 100%;
    contain: strict;
    font-variant-numeric: tabular-nums;
  }

  div > :global(svg) {
    display: block;
    width: 100%;
    height: auto;
  }

  div :global([data-dimmed]) {
    opacity: 0.2;
  }

  div :global([data-highlighted] *) {
    stroke-width: 4;
    stroke-opacity: 1;
  }
</style>
