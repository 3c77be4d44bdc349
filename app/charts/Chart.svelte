<!-- One picture: title, legend, plot, tooltip and caption. `overlay` lies on the plot. -->
<script lang="ts">
  import { type Snippet, onDestroy, untrack } from 'svelte';
  import type { Mark, Picture } from '../../core/methods/index.ts';
  import Bubble from './Bubble.svelte';
  import type * as Draw from './draw.ts';
  import { type Hold, nextLayout } from './holding.ts';
  import type { Fit, Layout } from './layout.ts';
  import Legend from './Legend.svelte';
  import Raised from './Raised.svelte';
  import { remembering } from './remembering.ts';
  import { schedule, unschedule } from './schedule.ts';
  import { type Tip, tipAt } from './tips.ts';
  import { colourOf, toneOf } from './tones.ts';

  interface Props {
    picture: Picture;
    /** The marks of a pinned result. */
    ghosts?: readonly Mark[];
    hold?: Hold;
    fit?: Fit;
    /** The marks that stand out, if any do. */
    standsOut?: (mark: Mark) => boolean;
    overlay?: Snippet<[Layout]>;
    tools?: Snippet<[HTMLElement]>;
  }

  interface Scene {
    layout: Layout;
    picture: Picture;
    ghosts: readonly Mark[];
  }

  const { picture, ghosts = [], hold = 'settle', fit, standsOut, overlay, tools }: Props = $props();

  const PINNED = 'Pinned';

  let figure = $state<HTMLElement>();
  let canvas = $state<HTMLElement>();
  let width = $state(0);
  let headerBox = $state<DOMRectReadOnly>();
  let busy = $state(false);
  let visible = $state(true);
  let pointed = $state<string>();
  let tip = $state.raw<Tip>();
  let layer = $state.raw<{ element: Element; marks: readonly Mark[] }>();

  const identity = {};

  let drawn: (Scene & { axes: Element }) | undefined;

  // A legend that loses a line under a drag would pull the plot from under the pointer.
  const isHeld = $derived(hold !== 'settle');
  const heldHeight = $derived(
    isHeld ? untrack(() => headerBox && `${headerBox.height}px`) : undefined,
  );
  const withGhosts = $derived({ ...picture, marks: [...picture.marks, ...ghosts] });
  const layout = $derived.by(
    remembering<Layout | undefined>((last) =>
      width > 0 ? nextLayout(last, withGhosts, width, hold, fit) : last,
    ),
  );
  const legend = $derived<readonly Mark[]>(
    ghosts.length === 0
      ? picture.marks
      : [
          ...picture.marks,
          { kind: 'line', x: [], y: [], label: PINNED, tone: 'reference', opacity: 0.5 },
        ],
  );
  const name = $derived.by(() => {
    const { title, x, y, marks } = picture;
    const axes = y.label && x.label ? `${y.label} against ${x.label}` : (y.label ?? x.label);
    const labels = [...new Set(marks.flatMap((mark) => mark.label ?? []))].slice(0, 12).join(', ');
    return [title, axes, labels].filter(Boolean).join('. ') || 'Plot';
  });

  /** The axes are kept for as long as the layout is. */
  function paint({ drawAxes, drawMarks }: typeof Draw, target: HTMLElement, next: Scene): void {
    const kept = drawn?.layout === next.layout ? drawn : undefined;
    if (kept?.picture === next.picture && kept.ghosts === next.ghosts) return;
    const axes = kept?.axes ?? drawAxes(next.layout, document);
    const element = drawMarks(next.picture.marks, next.ghosts, next.layout, document);
    layer?.element.remove();
    axes.append(element);
    if (!kept) target.replaceChildren(axes);
    drawn = { ...next, axes };
    layer = { element, marks: next.picture.marks };
    tip = undefined;
  }

  $effect(() => {
    // During a drag, a picture that nobody sees waits.
    if (!layout || !canvas || (hold !== 'settle' && !visible)) return;
    const [target, next] = [canvas, { layout, picture, ghosts }];
    busy = true;
    schedule(
      identity,
      untrack(() => visible),
      (draw) => {
        try {
          paint(draw, target, next);
        } catch (error) {
          // An old picture must not pass for the new one.
          target.replaceChildren('This picture could not be drawn.');
          drawn = undefined;
          reportError(error);
        }
        busy = false;
      },
    );
  });

  $effect(() => {
    const groups = layer?.element.querySelectorAll('[data-mark]') ?? [];
    const flags = (layer?.marks ?? []).map((mark) => standsOut?.(mark) ?? false);
    groups.forEach((group, k) => {
      group.toggleAttribute('data-highlighted', flags[k]);
      group.toggleAttribute(
        'data-dimmed',
        pointed !== undefined && pointed !== PINNED && layer?.marks[k].label !== pointed,
      );
    });
  });

  function watch(element: HTMLElement): () => void {
    const observer = new IntersectionObserver(
      (entries) => (visible = entries.at(-1)?.isIntersecting ?? true),
    );
    observer.observe(element);
    return () => observer.disconnect();
  }

  function point(event: PointerEvent): void {
    const onHandle =
      event.target instanceof Element && event.target.closest('[role="slider"], [data-locked]');
    if (!canvas || !layout || hold === 'still' || onHandle) {
      tip = undefined;
      return;
    }
    const { left, top } = canvas.getBoundingClientRect();
    tip = tipAt(picture, layout, [event.clientX - left, event.clientY - top]);
  }

  onDestroy(() => unschedule(identity));
</script>

<figure
  aria-busy={busy}
  data-picture={picture.title ?? ''}
  bind:this={figure}
  bind:clientWidth={width}
  {@attach watch}
>
  {#if layout}
    {@const { frame, x, y } = layout}
    {@const inset = width < 370 ? 0 : Math.min(frame.left, Math.max(60, width - 280))}
    <header style:padding-left="{inset}px" style:height={heldHeight} bind:contentRect={headerBox}>
      {#if picture.title}<div class="title" data-text>{picture.title}</div>{/if}
      <Legend marks={legend} onpoint={(label) => (pointed = label)} />
    </header>
    {#if figure}<div class="tools">{@render tools?.(figure)}</div>{/if}
    <div
      class="stage"
      role="presentation"
      onpointermove={point}
      onpointerdown={point}
      onpointerleave={(event) => event.pointerType !== 'touch' && (tip = undefined)}
    >
      <div
        class="canvas"
        role="img"
        aria-label={name}
        data-frame={[frame.left, frame.top, frame.right, frame.bottom].join(' ')}
        data-x-domain={x.domain.join(' ')}
        data-y-domain={y.domain.join(' ')}
        style:aspect-ratio="{layout.width} / {layout.height}"
        bind:this={canvas}
      ></div>
      {@render overlay?.(layout)}
      {#if tip}
        {@const colour = colourOf(toneOf(tip.mark))}
        {#if tip.mark.kind !== 'heatmap'}
          <span class="spot" style:translate="{tip.at[0]}px {tip.at[1]}px" style:background={colour}
          ></span>
        {/if}
        <Bubble at={tip.at} {width}>
          {#if tip.mark.label}<b>{tip.mark.label}</b>{/if}
          {#each tip.lines as line, k (k)}<div><Raised text={line} /></div>{/each}
        </Bubble>
      {/if}
    </div>
    {#if picture.caption}
      <figcaption style:padding-left="{inset}px">{picture.caption}</figcaption>
    {/if}
  {/if}
</figure>

<style>
  figure {
    position: relative;
    display: grid;
    grid-row: span 3;
    grid-template: subgrid / minmax(0, 1fr);
    row-gap: 0;
    min-width: 0;
    margin: 0;
    font-family: var(--font-ui);
    break-inside: avoid;
  }

  figure:is(:hover, :focus-within) {
    --revealed: 1;
  }

  header {
    align-self: start;
  }

  /* Room for the tools. */
  header > :global(:first-child) {
    padding-right: 4rem;
  }

  .title {
    font-size: 13px;
    font-weight: 600;
  }

  .tools {
    position: absolute;
    top: -4px;
    right: 12px;
    z-index: 2;
    display: flex;
    border-radius: var(--radius);
    background: var(--page);
    opacity: var(--revealed, 0);
    transition: opacity 0.12s;
  }

  .tools:has(:global([aria-pressed='true'])) {
    opacity: 1;
  }

  .stage {
    position: relative;
    align-self: start;
  }

  .canvas {
    width: 100%;
    contain: strict;
    font-variant-numeric: tabular-nums;
  }

  .canvas > :global(svg) {
    display: block;
    width: 100%;
    height: auto;
  }

  .canvas :global([data-dimmed]) {
    opacity: 0.2;
  }

  .canvas :global([data-highlighted]) {
    filter: drop-shadow(0 0 2px currentColor) drop-shadow(0 0 5px currentColor);
  }

  .spot {
    position: absolute;
    top: -5px;
    left: -5px;
    width: 10px;
    height: 10px;
    border: 2px solid var(--page);
    border-radius: 50%;
    pointer-events: none;
  }

  b {
    font-weight: 600;
  }

  figcaption {
    color: var(--muted);
    font-size: var(--size-small);
  }

  @media (hover: none) {
    figure {
      --revealed: 1;
    }
  }

  @media print {
    .tools {
      display: none;
    }
  }
</style>
