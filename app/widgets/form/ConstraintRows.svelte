<!-- Constraints such as walls, one to a row, across the fields that describe them. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import { highlight } from '../marking.svelte.ts';
  import { asEntry } from '../text/entries.ts';
  import { type Block, type Group, addRow, removeRow, writeBlock } from './constraints.ts';
  import type { FormContext } from './context.ts';
  import ExpressionBox from './ExpressionBox.svelte';
  import type { FieldInfos } from './shapes.ts';

  interface Props {
    form: FormContext;
    group: Group;
    blocks: readonly Block[];
    fields: FieldInfos;
    /** Removes the whole group. */
    onremove: () => void;
  }

  const { form, group, blocks, fields, onremove }: Props = $props();

  let pointed = $state<number>();

  const [name] = $derived(group);
  const titleOf = (field: string): string => fields[field].title ?? field;
  const count = $derived(blocks[0].entries.length);

  function write(block: Block, row: number, column: number, typed: string): void {
    const entries = block.entries.with(
      row,
      block.entries[row].with(column, asEntry(typed) ?? typed),
    );
    form.host.edit(writeBlock(block, entries));
  }

  $effect(() => {
    if (pointed === undefined) return undefined;
    return highlight(
      form.design,
      group.map((field) => ({ field, entry: pointed })),
    );
  });
</script>

<div class="constraints" role="group" aria-label="Rows of {titleOf(name)}">
  <table>
    <thead>
      <tr>
        {#each blocks as { field, entries } (field)}
          <th colspan={entries[0].length} title={fields[field].help}>{titleOf(field)}</th>
        {/each}
        <td></td>
      </tr>
    </thead>
    <tbody>
      {#each { length: count }, row (row)}
        <tr onpointerenter={() => (pointed = row)} onpointerleave={() => (pointed = undefined)}>
          {#each blocks as block (block.field)}
            {#each block.entries[row] as text, column (column)}
              {@const place = block.entries[row].length > 1 ? `, entry ${column + 1}` : ''}
              <td class:first={column === 0}>
                <ExpressionBox
                  aria-label="{titleOf(block.field)} {row + 1}{place}"
                  style="width: {Math.max(4, text.length) + 3}ch; min-width: 100%"
                  {text}
                  onwrite={(typed) => write(block, row, column, typed)}
                />
              </td>
            {/each}
          {/each}
          <td>
            <button
              class="button icon small"
              aria-label="Remove row {row + 1} of {titleOf(name)}"
              title="Remove"
              disabled={count === 1 && fields[name].required}
              onclick={() => (count === 1 ? onremove() : form.host.edit(removeRow(blocks, row)))}
            >
              <X size={14} />
            </button>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  <p>
    <button
      class="button quiet small"
      aria-label="Add a row to {titleOf(name)}"
      onclick={() => form.host.edit(addRow(blocks))}
    >
      <Plus size={14} />Add a row
    </button>
    {fields[name].help}
  </p>
</div>

<style>
  .constraints {
    grid-column: 1 / -1;
    margin-block: 0.3rem;
    overflow-x: auto;
  }

  table {
    border-collapse: collapse;
  }

  th {
    font: var(--size-code) / 1.6 var(--font-code);
    text-align: left;
  }

  td {
    padding: 2px 2px 2px 0;
  }

  th:not(:first-child),
  .first:not(:first-child) {
    padding-left: 0.9rem;
  }

  p {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    margin: 0;
    color: var(--muted);
    font-size: var(--size-small);
  }
</style>
