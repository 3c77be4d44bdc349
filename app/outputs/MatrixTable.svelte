<!-- A matrix between brackets, each column aligned on the decimal point. Labels take the place of the brackets. -->
<script lang="ts">
  import Raised from '../charts/Raised.svelte';
  import { focusableIfScrolling } from '../ui/scrolling.ts';
  import {
    type MatrixDisplay,
    exactEntry,
    figuresOf,
    largestEntry,
    shownIndices,
  } from './matrix.ts';

  interface Props {
    matrix: MatrixDisplay;
    most: { rows: number; columns: number };
    /** Called when an entry is clicked. */
    onpick?: (row: number, column: number) => void;
  }

  const { matrix, most, onpick }: Props = $props();

  const { rowLabels, columnLabels } = $derived(matrix);
  const rows = $derived(shownIndices(matrix.rows, most.rows));
  const columns = $derived(shownIndices(matrix.columns, most.columns));
  const largest = $derived(largestEntry(matrix));
  const figures = $derived(
    rows.map((i) =>
      columns.map((j) =>
        i < 0 || j < 0 ? undefined : figuresOf(matrix, i * matrix.columns + j, largest),
      ),
    ),
  );
  const rests = $derived(
    columns.map((_, j) => Math.max(...figures.map((row) => row[j]?.rest.length ?? 0))),
  );
</script>

<div class="scroller" {@attach focusableIfScrolling}>
  <div class={rowLabels || columnLabels ? 'labelled' : 'brackets'}>
    <table class:pickable={onpick}>
      {#if columnLabels}
        <thead>
          <tr>
            {#if rowLabels}<td></td>{/if}
            {#each columns as j, column (column)}
              <th scope="col"><div>{columnLabels[j] ?? '⋯'}</div></th>
            {/each}
          </tr>
        </thead>
      {/if}
      <tbody>
        {#each rows as i, row (row)}
          <tr>
            {#if rowLabels}<th scope="row">{rowLabels[i] ?? '⋮'}</th>{/if}
            {#each columns as j, column (column)}
              {@const entry = figures[row][column]}
              {#if entry}
                <td
                  class:slight={entry.slight}
                  title="({i + 1}, {j + 1}): {exactEntry(matrix, i * matrix.columns + j)}"
                  onclick={() => onpick?.(i, j)}
                >
                  {entry.whole}<span style:min-width="{Math.max(0, rests[column] - 0.5)}ch">
                    <Raised text={entry.rest} />
                  </span>
                </td>
              {:else}
                <td class="gap slight">{i >= 0 ? '⋯' : j >= 0 ? '⋮' : '⋱'}</td>
              {/if}
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</div>

<style>
  .scroller {
    min-width: 0;
    overflow-x: auto;
  }

  /* With no bracket to miss, a shadow says that there are more columns. The first layer hides it at the end. */
  .scroller:has(.labelled) {
    background:
      linear-gradient(var(--page), var(--page)) right / 10px 100% no-repeat local,
      linear-gradient(to left, var(--line-strong), transparent) right / 10px 100% no-repeat;
  }

  .labelled {
    width: max-content;
  }

  .brackets {
    display: flex;
    width: max-content;
  }

  .brackets::before,
  .brackets::after {
    content: '';
    width: 6px;
    margin-block: 1px;
    border: 1px solid var(--text);
  }

  .brackets::before {
    margin-right: -5px;
    border-right: none;
  }

  .brackets::after {
    margin-left: -5px;
    border-left: none;
  }

  table {
    border-collapse: collapse;
    font: 1rem / 1.45 var(--font-prose);
    font-variant-numeric: lining-nums tabular-nums;
  }

  td {
    padding: 0 0.55em;
    border-radius: 4px;
    text-align: right;
    white-space: pre;
  }

  th {
    padding: 0 0.55rem;
    color: var(--muted);
    font: var(--size-small) / 1.25 var(--font-ui);
  }

  th[scope='row'] {
    padding-left: 0;
    border-right: 1px solid var(--line-strong);
    text-align: left;
    white-space: nowrap;
  }

  th[scope='col'] {
    padding-bottom: 0.15rem;
    border-bottom: 1px solid var(--line-strong);
    text-align: right;
    vertical-align: bottom;
  }

  /* A heading wraps rather than widen its column. */
  th div {
    width: min-content;
    min-width: max(100%, 3.6rem);
  }

  span {
    display: inline-block;
    text-align: left;
  }

  .slight {
    color: var(--muted);
  }

  .gap {
    text-align: center;
  }

  .pickable td:not(.gap):hover {
    background: var(--accent-soft);
    cursor: text;
  }
</style>
