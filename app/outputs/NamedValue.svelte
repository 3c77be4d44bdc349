<!-- `name = value`. A matrix that is typed out in the text can be edited as a grid. -->
<script lang="ts">
  import type { Output } from '../../core/language/outputs.ts';
  import { getHost } from '../host.ts';
  import { type Source, scriptOf } from '../widgets/editing.ts';
  import { assignedValue } from '../widgets/grid/assigned.ts';
  import MatrixGrid from '../widgets/grid/MatrixGrid.svelte';
  import type { Position } from '../widgets/grid/table.ts';
  import { MOST_ENTRIES } from '../widgets/text/constants.ts';
  import { entriesOf, writeEntries } from '../widgets/text/entries.ts';
  import MatrixView from './MatrixView.svelte';
  import Value from './Value.svelte';

  interface Props {
    output: Extract<Output, { kind: 'value' }>;
    source: Source;
    /** While the grid is open, the output stays even if an entry has an error. */
    onhold: (held: boolean) => void;
  }

  const { output, source, onhold }: Props = $props();
  const host = getHost();

  let root: HTMLElement;
  let start = $state<Position>();

  const { name, value } = $derived(output);
  const text = $derived(host.codeCells.find(({ id }) => id === source.id)?.text);
  const literal = $derived.by(() => {
    if (!name || text === undefined || value.kind !== 'matrix' || value.re.length > MOST_ENTRIES)
      return undefined;
    const site = assignedValue({ id: source.id, text }, name, source.text, output.span);
    const entries = site && entriesOf(scriptOf(host), site);
    return entries && { site, entries };
  });
  // A literal of blocks, such as [A B], has fewer entries than its value.
  const editable = $derived(
    value.kind === 'matrix' &&
      literal?.entries.length === value.rows &&
      literal.entries[0].length === value.columns,
  );

  function edit(at: Position | undefined): void {
    start = at;
    onhold(at !== undefined);
    if (!at) requestAnimationFrame(() => root.querySelector<HTMLElement>('button')?.focus());
  }

  $effect(() => {
    if (start && !literal) {
      start = undefined;
      onhold(false);
    }
  });
</script>

<div
  class="named"
  class:tall={['record', 'list', 'tables'].includes(value.kind) || start}
  bind:this={root}
>
  {#if name}<span class="name"><var>{name}</var> =</span>{/if}
  {#if start && literal && name}
    <MatrixGrid
      {name}
      {start}
      entries={literal.entries}
      symmetric={/^(Sigma|[QRPWVS]($|[^a-z]))/.test(name)}
      onchange={(entries) => host.edit(writeEntries(literal.site, entries))}
      onclose={() => edit(undefined)}
    />
  {:else if value.kind === 'matrix'}
    <MatrixView
      matrix={value}
      {name}
      onedit={editable ? (row, column) => edit([row, column]) : undefined}
    />
  {:else}
    <Value {value} {name} />
  {/if}
</div>

<style>
  .named {
    display: flex;
    align-items: center;
    gap: 0.45rem;
  }

  .named:has(> :global(.number)) {
    padding-right: 1.5rem;
  }

  .name:has(+ :global(.large)) {
    margin-bottom: 1.7rem;
  }

  .tall {
    align-items: start;
  }

  .name {
    flex: none;
    font: 1rem / 1.45 var(--font-prose);
  }
</style>
