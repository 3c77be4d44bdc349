<!-- Starts a matrix in the grid, without typing code. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { isValidName } from '../../core/language/syntax/index.ts';
  import { type CellId, getHost } from '../host.ts';
  import { freeName } from './form/draft.ts';
  import MatrixGrid from './grid/MatrixGrid.svelte';
  import type { Entries } from './text/entries.ts';
  import { matrixText, tabulate } from './text/numerals.ts';

  const { before, oninsert }: { before?: CellId; oninsert: (source: string) => void } = $props();
  const host = getHost();

  const above = untrack(() => host.variablesAbove(before));
  const taken = host.variablesAbove(undefined).map((variable) => variable.name);
  const suggested =
    ['A', 'B', 'C'].find((letter) => !taken.includes(letter)) ?? freeName('M', taken);
  const states = Math.min(12, above.find((variable) => variable.name === 'A')?.rows || 2);

  let name = $state(suggested);
  let entries = $state.raw<Entries>(
    tabulate(suggested === 'C' ? 1 : states, suggested === 'B' ? 1 : states, () => '0'),
  );

  const isName = $derived(isValidName(name));

  function fill(diagonal: string): void {
    entries = entries.map((row, i) => row.map((_, j) => (i === j ? diagonal : '0')));
  }

  function insert(event: SubmitEvent): void {
    event.preventDefault();
    if (isName) oninsert(`${name} = ${matrixText(entries, name.length + 3, entries.length > 2)}`);
  }
</script>

<form onsubmit={insert}>
  <div class="definition">
    <!-- svelte-ignore a11y_autofocus -->
    <input
      class="input"
      aria-label="Name"
      aria-invalid={!isName}
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      autofocus
      bind:value={name}
      onfocus={({ currentTarget }) => currentTarget.select()}
    />
    <span>=</span>
    <MatrixGrid {name} {entries} onchange={(next) => (entries = next)}>
      <button type="button" class="button quiet small" onclick={() => fill('1')}>Identity</button>
      <button type="button" class="button quiet small" onclick={() => fill('0')}>Zeros</button>
    </MatrixGrid>
  </div>
  <footer>
    <p>
      {isName
        ? 'An entry is a number or an expression. A block can be pasted from a spreadsheet.'
        : 'A name is a letter, then letters, digits or underscores.'}
    </p>
    <button class="button primary" disabled={!isName}>Add the matrix</button>
  </footer>
</form>

<style>
  .definition {
    display: flex;
    align-items: start;
    gap: 0.5rem;
    line-height: 2rem;
  }

  input {
    flex: none;
    width: 5.5rem;
    font: var(--size-code) var(--font-code);
  }

  [aria-invalid='true'] {
    outline-color: var(--bad);
  }

  footer {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 1rem;
    margin-top: 1.25rem;
  }

  p {
    margin: 0;
    color: var(--muted);
    font-size: var(--size-small);
  }
</style>
