<!-- The pictures of one `plot` call: in a column, in pairs, or in a `subplot` grid. -->
<script lang="ts">
  import type { Output, Picked } from '../../core/language/outputs.ts';
  import { remembering, usableWidth } from '../charts/remembering.ts';
  import { type Arrangement, arrange, blocksOf } from '../charts/rows.ts';
  import { getHost } from '../host.ts';
  import { type Source, scriptOf } from '../widgets/editing.ts';
  import { gestureIsOn } from '../widgets/gesture.svelte.ts';
  import { keyOf } from '../widgets/marking.svelte.ts';
  import { Inputs } from '../widgets/text/inputs.ts';
  import { Locked, addressAt, attempt } from '../widgets/text/script.ts';
  import DesignCard from './DesignCard.svelte';
  import Panels from './Panels.svelte';
  import PictureView from './PictureView.svelte';
  import WhyInfeasible from './WhyInfeasible.svelte';

  interface Props {
    output: Extract<Output, { kind: 'figure' }>;
    source: Source;
    stale: boolean;
    /** Whether to say why the design is not solved. */
    explains: boolean;
  }

  const { output, source, stale, explains }: Props = $props();
  const host = getHost();
  const id = $props.id();

  let measured = $state(0);
  const width = $derived.by(usableWidth(() => measured));

  const blocks = $derived(blocksOf(output.pictures));
  const plot = $derived(output.call && addressAt(source, output.call));
  const inputs = $derived(plot && attempt(() => Inputs.ofPlot(scriptOf(host), plot)));
  const call = $derived(inputs instanceof Locked ? undefined : inputs?.design);
  // A pin outlasts a moment in which the text does not parse.
  const key = $derived.by(remembering<string>((last = id) => (call ? keyOf(call) : last)));
  const { columns, places } = $derived.by(
    remembering<Arrangement>((last) =>
      gestureIsOn() && last?.places.length === blocks.length
        ? last
        : arrange(blocks, output.columns, width, last),
    ),
  );
  // A card that appeared under a drag would spill out of the figure, whose height is held.
  const picked = $derived.by(
    remembering<Picked | undefined>((last) => (gestureIsOn() && !last ? undefined : output.picked)),
  );
  /** The card follows the row of the curve on which its point is picked. */
  const picker = $derived(
    Math.max(
      0,
      blocks.findIndex(([{ handles }]) => handles?.some(({ kind }) => kind === 'marker')),
    ),
  );
  const view = $derived(plot ? keyOf(plot) : id);
</script>

{#if output.title}<div class="title">{output.title}</div>{/if}
<div class="figure" style:--columns={columns} bind:clientWidth={measured}>
  {#if width > 0}
    {#each blocks as block, index (index)}
      {@const shared = { fit: places[index], key, name: `${view} ${index}`, inputs, stale }}
      <div class="place" class:wide={places[index].wide}>
        {#if block[0].panelOf}
          <Panels panels={block} across={places[index].across} {...shared} />
        {:else}
          <PictureView picture={block[0]} {...shared} />
        {/if}
      </div>
      {#if picked && index === picker}
        <div class="picked wide">
          <DesignCard design={picked.card} picked={{ ...picked, view }} {call} {stale} />
        </div>
      {/if}
    {/each}
  {/if}
</div>
{#if explains && output.unsolved && !gestureIsOn()}
  <WhyInfeasible design={output.unsolved} {call} {stale} alone />
{/if}

<style>
  .title {
    margin-bottom: 0.4rem;
    font-weight: 600;
    text-align: center;
  }

  .figure {
    display: grid;
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
    grid-auto-flow: dense;
    margin-bottom: -0.9rem;
  }

  /* Headers, plots and captions line up across a row. */
  .place {
    display: grid;
    grid-row: span 3;
    grid-template: subgrid / minmax(0, 1fr);
    margin-bottom: 0.9rem;
  }

  .picked {
    margin-bottom: 0.9rem;
  }

  .wide {
    grid-column: 1 / -1;
  }
</style>
