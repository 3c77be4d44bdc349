<!-- Named values, a line each. Large ones are folded. -->
<script lang="ts">
  import type { Display } from '../../core/language/outputs.ts';
  import Fold from './Fold.svelte';
  import { isSmall, summaryOf } from './matrix.ts';
  import Value from './Value.svelte';

  const { fields }: { fields: readonly { name: string; help?: string; value: Display }[] } =
    $props();

  const AT_ONCE = 30;

  let most = $state(AT_ONCE);

  const fitsOpen = (value: Display): boolean =>
    fields.length <= 6 && value.kind === 'matrix' && value.rows <= 6 && value.columns <= 8;
</script>

<dl>
  {#each fields.slice(0, most) as { name, help, value }, k (k)}
    <dt title={help}>{name}</dt>
    <dd data-result={name}>
      {#if isSmall(value) || fitsOpen(value)}
        <Value {value} {name} />
      {:else}
        <Fold>
          {#snippet summary()}{summaryOf(value)}{/snippet}
          <Value {value} {name} bare />
        </Fold>
      {/if}
      {#if help}<span class="help">{help}</span>{/if}
    </dd>
  {/each}
</dl>
{#if fields.length > most}
  <button class="button quiet small" onclick={() => (most += 5 * AT_ONCE)}>Show more</button>
{/if}

<style>
  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 0.2rem 0.9rem;
    margin: 0;
  }

  dt {
    font: var(--size-code) / 1.5rem var(--font-code);
    font-variant-ligatures: none;
  }

  dd {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    column-gap: 0.9rem;
    margin: 0;
  }

  .help {
    color: var(--muted);
    font-size: var(--size-small);
    line-height: 1.5rem;
  }
</style>
