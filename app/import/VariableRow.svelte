<!-- One variable that was read: whether to insert it, its name, and a corner of its value. -->
<script lang="ts">
  import type { PreviewedVariable } from '../../core/notebook/data-preview.ts';
  import { FOLDED, summaryOf } from '../outputs/matrix.ts';
  import MatrixTable from '../outputs/MatrixTable.svelte';

  interface Props {
    variable: PreviewedVariable;
    name: string;
    chosen: boolean;
    /** Absent where the code already has a name. */
    isNamed: boolean;
    isAlone: boolean;
    fault?: string;
  }

  let {
    variable,
    name = $bindable(),
    chosen = $bindable(),
    isNamed,
    isAlone,
    fault,
  }: Props = $props();
  const { display, description, expression } = $derived(variable);

  const outline = $derived.by(() => {
    if (!display) return 'Too large to insert.';
    if (display.kind === 'record') {
      return display.fields.map((field) => `${field.name}: ${summaryOf(field.value)}`).join(', ');
    }
    return display.kind === 'list' ? display.items.map(summaryOf).join(', ') : summaryOf(display);
  });
</script>

<li>
  <div class="head">
    {#if !isAlone}
      <input
        type="checkbox"
        aria-label="Insert {variable.name}"
        disabled={!expression}
        bind:checked={chosen}
      />
    {/if}
    {#if isNamed}
      <input
        class="input name"
        aria-label="Name for {variable.name}"
        aria-invalid={fault !== undefined}
        spellcheck="false"
        autocapitalize="off"
        disabled={!chosen}
        bind:value={name}
      />
    {:else}
      <code>{variable.name}</code>
    {/if}
    <span class:fault>{fault ?? description}</span>
  </div>
  {#if display?.kind === 'matrix'}
    <MatrixTable matrix={display} most={{ ...FOLDED, rows: isAlone ? FOLDED.rows : 6 }} />
  {:else}
    <p>{outline.length > 300 ? `${outline.slice(0, 300)}…` : outline}</p>
  {/if}
</li>

<style>
  li {
    display: grid;
    grid-template-columns: 13rem minmax(0, 1fr);
    gap: 0.5rem 1.25rem;
    align-items: start;
    padding: 0.75rem 0;
    border-top: 1px solid var(--line);
  }

  .head {
    display: flex;
    flex-wrap: wrap;
    gap: 0.2rem 0.5rem;
    align-items: center;
  }

  .name {
    flex: 1;
    width: 0;
    font-family: var(--font-code);
  }

  span {
    width: 100%;
    color: var(--muted);
    font-size: var(--size-small);
  }

  .fault {
    color: var(--bad);
  }

  p {
    margin: 0.25rem 0 0;
    overflow-wrap: anywhere;
  }

  @media (width < 40rem) {
    li {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
