<!-- Small panels in a grid, under one title and legend. They are pinned and saved as one. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte';
  import type { Block } from '../charts/rows.ts';
  import Surround from '../charts/Surround.svelte';
  import { gestureIsOn } from '../widgets/gesture.svelte.ts';
  import { isPinned } from '../widgets/marking.svelte.ts';
  import PictureView from './PictureView.svelte';
  import PinButton from './PinButton.svelte';
  import SaveMenu from './SaveMenu.svelte';

  interface Props extends Omit<ComponentProps<typeof PictureView>, 'picture' | 'pointed'> {
    panels: Block;
    across?: number;
  }

  const { panels, across = 1, name, key, fit, inputs, stale }: Props = $props();

  const group = $derived(panels[0].panelOf);
</script>

<Surround
  title={group?.title}
  caption={group?.caption}
  marks={panels.flatMap(({ marks }) => marks)}
  hasGhosts={isPinned(key)}
  isHeld={gestureIsOn()}
  inset={across > 2 ? (fit.margin ?? 0) : 0}
>
  {#snippet children(pointed)}
    <div class="panels" style:--across={across}>
      {#each panels as picture, index (index)}
        <PictureView {picture} name="{name} {index}" {key} {fit} {inputs} {stale} {pointed} />
      {/each}
    </div>
  {/snippet}
  {#snippet tools(figure)}
    <PinButton {key} />
    <SaveMenu {figure} name={group?.title} />
  {/snippet}
</Surround>

<style>
  .panels {
    display: grid;
    grid-template-columns: repeat(var(--across), minmax(0, 1fr));
    align-self: start;
  }
</style>
