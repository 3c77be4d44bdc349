<script lang="ts">
  import Prose from '../prose/Prose.svelte';

  interface Props {
    title: string;
    terms: readonly { name: string; help?: string; facts?: string }[];
  }

  const { title, terms }: Props = $props();
</script>

{#if terms.length > 0}
  <h3 class="list-heading">{title}</h3>
  <dl>
    {#each terms as { name, help = '', facts } (name)}
      <dt><code>{name}</code> <span class="hint">{facts}</span></dt>
      <dd><Prose text={help} /></dd>
    {/each}
  </dl>
{/if}

<style>
  dl {
    margin: 0;
  }

  dt {
    padding-top: 0.45rem;
    border-top: 1px solid var(--line);
  }

  code {
    margin-right: 0.3rem;
    color: var(--code-field);
    font-size: var(--size-code);
    font-weight: 600;
  }

  dd {
    margin: 0 0 0.45rem;
  }
</style>
