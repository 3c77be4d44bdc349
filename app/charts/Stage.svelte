<!-- A plot with its tooltip. `overlay` lies on it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Mark, Picture, Point } from '../../core/methods/index.ts';
  import Bubble from './Bubble.svelte';
  import Canvas from './Canvas.svelte';
  import type { Layout } from './layout.ts';
  import Raised from './Raised.svelte';
  import { tipAt } from './tips.ts';
  import { colourOf, toneOf } from './tones.ts';

  interface Props {
    picture: Picture;
    layout: Layout;
    ghosts: readonly Mark[];
    isHeld: boolean;
    /** The label that is pointed at in the legend. */
    pointed?: string;
    standsOut?: (mark: Mark) => boolean;
    overlay?: Snippet<[Layout]>;
  }

  const { picture, layout, ghosts, isHeld, pointed, standsOut, overlay }: Props = $props();

  let pointer = $state.raw<Point>();

  const tip = $derived(pointer && !isHeld ? tipAt(picture, layout, pointer) : undefined);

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
    <Bubble at={tip.at} width={layout.width}>
      {#if tip.heading}<b>{tip.heading}</b>{/if}
      {#each tip.lines as line, k (k)}<div><Raised text={line} /></div>{/each}
    </Bubble>
  {/if}
</div>

<style>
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
</style>
