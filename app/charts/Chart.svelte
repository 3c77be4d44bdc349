<!-- One picture: title, legend, plot, tooltip and caption. `overlay` lies on the plot. -->
<script lang="ts">
  import { type Snippet, untrack } from 'svelte';
  import type { Mark, Picture, Point } from '../../core/methods/index.ts';
  import Bubble from './Bubble.svelte';
  import Canvas from './Canvas.svelte';
  import { type Hold, nextLayout } from './holding.ts';
  import type { Fit, Layout } from './layout.ts';
  import Legend from './Legend.svelte';
  import Raised from './Raised.svelte';
  import { remembering, usableWidth } from './remembering.ts';

  import { tipAt } from './tips.ts';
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
    /** Controls that stand under the plot. */
    footer?: Snippet;
  }

  const {
    picture,
    ghosts = [],
    hold = 'settle',
    fit,
    standsOut,
    overlay,
    tools,
    footer,
  }: Props = $props();

  const PINNED = 'Pinned';

  let figure = $state<HTMLElement>();

  let measured = $state(0);
  const width = $derived.by(usableWidth(() => measured));
  let headerBox = $state<DOMRectReadOnly>();

  let pointed = $state<string>();
  let pointer = $state.raw<Point>();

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
  const tip = $derived(pointer && layout && !isHeld ? tipAt(picture, layout, pointer) : undefined);
  const legend = $derived<readonly Mark[]>(
    ghosts.length === 0
      ? picture.marks
      : [
          ...picture.marks,
          { kind: 'line', x: [], y: [], label: PINNED, tone: 'reference', opacity: 0.5 },
        ],
  );

  function emphasis(mark: Mark): 'highlighted' | 'dimmed' | undefined {
    if (pointed !== undefined) return mark.label === pointed ? undefined : 'dimmed';
    return standsOut?.(mark) ? 'highlighted' : undefined;
  }

  function point({
    target,
    currentTarget,
    clientX,
    clientY,
  }: PointerEvent & { currentTarget: Element }): void {
    const onHandle = target instanceof Element && target.closest('[role="slider"], [data-locked]');
    const { left, top } = currentTarget.getBoundingClientRect();
    pointer = onHandle ? undefined : [clientX - left, clientY - top];
  }
</script>

<figure data-picture={picture.title ?? ''} bind:this={figure} bind:clientWidth={measured}>
  {#if layout}
    {@const { frame } = layout}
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
      onpointerleave={(event) => event.pointerType !== 'touch' && (pointer = undefined)}
    >
      <Canvas {layout} {picture} {ghosts} {emphasis} dragging={isHeld} />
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
    {#if picture.caption || footer}
      <figcaption style:padding-left="{inset}px">{@render footer?.()}{picture.caption}</figcaption>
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
