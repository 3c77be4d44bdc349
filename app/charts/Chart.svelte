<!-- One picture, laid out for its width: on its own, or as one of several panels. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Mark, Picture } from '../../core/methods/index.ts';
  import { type Hold, nextLayout } from './holding.ts';
  import { type Fit, type Layout, headingOf } from './layout.ts';
  import { remembering, usableWidth } from './remembering.ts';
  import Stage from './Stage.svelte';
  import Surround from './Surround.svelte';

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
    /** Of a panel: the label that is pointed at in its group's legend. */
    pointed?: string;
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
    pointed,
  }: Props = $props();

  let measured = $state(0);
  const width = $derived.by(usableWidth(() => measured));

  const isHeld = $derived(hold !== 'settle');
  const withGhosts = $derived({ ...picture, marks: [...picture.marks, ...ghosts] });
  const layout = $derived.by(
    remembering<Layout | undefined>((last) =>
      width > 0 ? nextLayout(last, withGhosts, width, hold, fit) : last,
    ),
  );
</script>

{#snippet stage(laidOut: Layout, label: string | undefined)}
  <Stage {picture} layout={laidOut} {ghosts} {isHeld} pointed={label} {standsOut} {overlay} />
{/snippet}

<div
  class="chart"
  data-panel={picture.panelOf && (headingOf(picture) ?? '')}
  bind:clientWidth={measured}
>
  {#if layout && picture.panelOf}
    <div class="heading" style:padding-left="{layout.frame.left}px" data-text>
      {headingOf(picture)}
    </div>
    {@render stage(layout, pointed)}
    <div class="under" style:padding-left="{layout.frame.left}px">
      {@render footer?.()}{picture.caption}
    </div>
  {:else if layout}
    {@const { title, caption, marks } = picture}
    {@const inset = width < 370 ? 0 : Math.min(layout.frame.left, Math.max(60, width - 280))}
    <Surround
      {title}
      {caption}
      {marks}
      hasGhosts={ghosts.length > 0}
      {isHeld}
      {inset}
      {tools}
      {footer}
    >
      {#snippet children(label)}{@render stage(layout, label)}{/snippet}
    </Surround>
  {/if}
</div>

<style>
  .chart {
    display: grid;
    grid-row: span 3;
    grid-template: subgrid / minmax(0, 1fr);
    row-gap: 0;
    min-width: 0;
  }

  .heading {
    align-self: end;
    margin: 0.4rem 0 -6px;
    font-size: 12px;
    font-weight: 500;
    line-height: 1.3;
    overflow-wrap: anywhere;
  }

  .under {
    color: var(--muted);
    font-size: var(--size-small);
  }
</style>
