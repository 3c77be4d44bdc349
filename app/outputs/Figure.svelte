<!-- The pictures of one `plot` call: in a column, in pairs, or in a `subplot` grid. -->
<script lang="ts">
  import type { Output } from '../../core/language/outputs.ts';
  import { remembering, usableWidth } from '../charts/remembering.ts';
  import { type Arrangement, arrange } from '../charts/rows.ts';
  import { getHost } from '../host.ts';
  import { type Source, scriptOf } from '../widgets/editing.ts';
  import { gestureIsOn } from '../widgets/gesture.svelte.ts';
  import { keyOf } from '../widgets/marking.svelte.ts';
  import { Inputs } from '../widgets/text/inputs.ts';
  import { Locked, addressAt, attempt } from '../widgets/text/script.ts';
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

  const { pictures } = $derived(output);
  const plot = $derived(output.call && addressAt(source, output.call));
  const inputs = $derived(plot && attempt(() => Inputs.ofPlot(scriptOf(host), plot)));
  const call = $derived(inputs instanceof Locked ? undefined : inputs?.design);
  // A pin outlasts a moment in which the text does not parse.
  const key = $derived.by(remembering<string>((last = id) => (call ? keyOf(call) : last)));
  const { columns, places } = $derived.by(
    remembering<Arrangement>((last) =>
      gestureIsOn() && last?.places.length === pictures.length
        ? last
        : arrange(pictures, output.columns, width, last),
    ),
  );
</script>

{#if output.title}<div class="title">{output.title}</div>{/if}
<div class="figure" style:--columns={columns} bind:clientWidth={measured}>
  {#if width > 0}
    {#each pictures as picture, index (index)}
      <div class="place" class:wide={places[index].wide}>
        <PictureView
          {picture}
          fit={places[index]}
          {key}
          name="{plot ? keyOf(plot) : id} {index}"
          {inputs}
          {stale}
        />
      </div>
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
    margin-bottom: -0.9rem;
  }

  /* Headers, plots and captions line up across a row. */
  .place {
    display: grid;
    grid-row: span 3;
    grid-template: subgrid / minmax(0, 1fr);
    margin-bottom: 0.9rem;
  }

  .wide {
    grid-column: 1 / -1;
  }
</style>
