<!-- Any value. Records and lists unfold, unless they are `bare`: already inside a fold. -->
<script lang="ts">
  import type { Display } from '../../core/language/outputs.ts';
  import Formula from '../prose/Formula.svelte';
  import { focusableIfScrolling } from '../ui/scrolling.ts';
  import DesignCard from './DesignCard.svelte';
  import Fields from './Fields.svelte';
  import Fold from './Fold.svelte';
  import { summaryOf } from './matrix.ts';
  import MatrixView from './MatrixView.svelte';
  import Tables from './Tables.svelte';

  const { value, name, bare = false }: { value: Display; name?: string; bare?: boolean } = $props();

  const fields = $derived.by(() => {
    if (value.kind === 'list')
      return value.items.map((item, k) => ({ name: `{${k + 1}}`, value: item }));
    return value.kind === 'record' ? value.fields : [];
  });
</script>

{#snippet contents()}
  <Fields {fields} />
  {#if value.kind === 'list' && value.length > fields.length}
    <p>and {value.length - fields.length} more</p>
  {/if}
{/snippet}

{#if value.kind === 'matrix'}
  <MatrixView matrix={value} {name} />
{:else if value.kind === 'text'}
  <pre>{value.text}</pre>
{:else if value.kind === 'formula'}
  <div class="formula" {@attach focusableIfScrolling}>
    <Formula latex={`\\displaystyle ${value.latex}`} />
  </div>
{:else if value.kind === 'tables'}
  <Tables tables={value.tables} />
{:else if value.kind === 'design'}
  <DesignCard design={value} />
{:else if fields.length === 0}
  <p>{summaryOf(value)}</p>
{:else if bare}
  {@render contents()}
{:else}
  <Fold open={fields.length <= (value.kind === 'record' ? 12 : 4)}>
    {#snippet summary()}{summaryOf(value)}{/snippet}
    {@render contents()}
  </Fold>
{/if}

<style>
  pre {
    margin: 0;
    font-size: var(--size-code);
    line-height: 1.5rem;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  .formula {
    min-width: 0;
    padding-block: 0.2rem;
    overflow: auto hidden;
    font-size: 1rem;
  }

  p {
    margin: 0;
    color: var(--muted);
    font-size: var(--size-small);
    line-height: 1.5rem;
  }
</style>
