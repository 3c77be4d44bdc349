<script lang="ts">
  import type { Variable } from '../../core/notebook/index.ts';
  import { evaluation } from '../state/evaluation.svelte.ts';
  import { search } from '../ui/search.ts';
  import { goToVariable } from './variables.ts';

  const { onleave }: { onleave: () => void } = $props();

  let query = $state('');
  const variables = $derived(
    search(evaluation.variables(), query, ({ name, type }) => [name, type]),
  );

  function goTo(variable: Variable): void {
    onleave();
    goToVariable(variable);
  }
</script>

<input
  class="input"
  type="search"
  aria-label="Filter the variables"
  placeholder="Filter"
  bind:value={query}
/>
{#each variables as variable (`${variable.cell} ${variable.name}`)}
  <button
    class="row"
    class:stale={variable.stale}
    title="Go to where it is assigned"
    onclick={() => goTo(variable)}
  >
    <code>{variable.name}</code>
    <span class="size">{variable.size}</span>
    <span class="hint">{variable.type}</span>
  </button>
{:else}
  <p class="hint">
    {query ? 'No variable has that name.' : 'The variables that cells assign show here.'}
  </p>
{/each}

<style>
  input {
    width: 100%;
    margin-bottom: 0.5rem;
  }

  .row {
    display: grid;
    grid-template-columns: 1fr auto 5.5rem;
    align-items: baseline;
    gap: 0.9rem;
  }

  .row > * {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  code {
    font-size: var(--size-code);
  }

  .size {
    font-size: var(--size-small);
    font-variant-numeric: tabular-nums;
  }

  .stale {
    color: var(--muted);
    transition: color 0s 0.6s;
  }
</style>
