<!-- All that a code cell shows. -->
<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import type { Output } from '../../core/language/outputs.ts';
  import { remembering } from '../charts/remembering.ts';
  import type { CellId } from '../host.ts';
  import { gestureIsOn } from '../widgets/gesture.svelte.ts';
  import OutputView from './OutputView.svelte';
  import { type Shown, explaining, nextShown } from './shown.ts';

  interface Props {
    cellId: CellId;
    outputs: readonly Output[];
    /** The text from which the outputs were computed. */
    source: string;
    /** The text has changed since, here or above. */
    stale: boolean;
  }

  const { cellId, outputs, source, stale }: Props = $props();

  const AT_ONCE = 60;

  const held = new SvelteSet<string>();
  let most = $state(AT_ONCE);

  // What a gesture holds stays until it ends, even if the cell fails meanwhile.
  const inUse = (key: string): boolean => gestureIsOn() || held.has(key);
  const shown = $derived.by(
    remembering<Shown[]>((last = []) => nextShown(last, outputs, source, inUse)),
  );
  const explained = $derived(explaining(outputs));
  const labelWidth = $derived(
    Math.max(
      6,
      ...outputs
        .slice(0, most)
        .map((output) =>
          output.kind === 'control' ? (output.label ?? output.name ?? '').length : 0,
        ),
    ),
  );
</script>

{#if shown.length > 0}
  <div class="outputs" style:--label-width="{Math.min(26, 0.85 * labelWidth + 1.5)}ch">
    {#each shown.slice(0, most) as item (item.key)}
      <OutputView
        {cellId}
        shown={item}
        {stale}
        explains={explained.includes(item.output)}
        onhold={(on) => (on ? held.add(item.key) : held.delete(item.key))}
      />
    {/each}
    {#if shown.length > most}
      <button class="button small" onclick={() => (most += 4 * AT_ONCE)}>
        Show more of the {shown.length} outputs
      </button>
    {/if}
  </div>
{/if}

<style>
  .outputs {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.75rem 0.6rem;
    font: var(--size-ui) / 1.5 var(--font-ui);
  }
</style>
