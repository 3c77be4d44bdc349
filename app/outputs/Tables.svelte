<!-- Tables of plain text, whose columns line up. The first row of each is its heading. -->
<script lang="ts">
  import type { TextTable } from '../../core/language/outputs.ts';
  import Raised from '../charts/Raised.svelte';
  import { focusableIfScrolling } from '../ui/scrolling.ts';

  const { tables }: { tables: readonly TextTable[] } = $props();
</script>

<div {@attach focusableIfScrolling}>
  <table>
    {#each tables as [heading, ...rows], k (k)}
      <tbody>
        <tr class="heading">
          {#each heading as text, j (j)}<th scope="col">{text}</th>{/each}
        </tr>
        {#each rows as [name, ...entries], i (i)}
          <tr>
            <th scope="row">{name}</th>
            {#each entries as text, j (j)}<td><Raised {text} /></td>{/each}
          </tr>
        {/each}
      </tbody>
    {/each}
  </table>
</div>

<style>
  div {
    min-width: 0;
    overflow-x: auto;
  }

  table {
    border-collapse: collapse;
    font-size: var(--size-small);
    font-variant-numeric: tabular-nums;
  }

  th,
  td {
    padding: 0.1rem 1.2rem 0.1rem 0;
    font-weight: 400;
    text-align: left;
  }

  :is(th, td):last-child {
    padding-right: 0;
  }

  td {
    white-space: nowrap;
  }

  .heading th {
    border-bottom: 1px solid var(--line-strong);
    color: var(--muted);
    vertical-align: bottom;
  }

  tbody + tbody .heading th {
    padding-top: 0.7rem;
  }
</style>
