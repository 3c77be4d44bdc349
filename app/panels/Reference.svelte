<!-- Every method and function, from their declarations. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import { tick } from 'svelte';
  import { explainBuiltins, findBuiltins, findMethod } from '../editor/knowledge.ts';
  import { catalogue } from '../state/evaluation.svelte.ts';
  import { view } from '../state/view.svelte.ts';
  import { search } from '../ui/search.ts';
  import FunctionEntry from './FunctionEntry.svelte';
  import MethodEntry from './MethodEntry.svelte';

  interface Line {
    name: string;
    group: string;
    help: string;
    /** Searched, but not shown. */
    more?: string;
  }

  let query = $state('');
  let input = $state<HTMLInputElement>();

  const lines = $derived.by(() => {
    const { methods = [], builtins = [] } = catalogue.current ?? {};
    const all: Line[] = [
      ...methods.map(({ name, family, title, summary }) => ({
        name,
        group: family,
        help: title,
        more: summary,
      })),
      ...builtins.map(({ name, category }) => ({
        name,
        group: category,
        help: explainBuiltins(findBuiltins(name)).help ?? '',
      })),
    ];
    return all.filter((line, index) => all.findIndex(({ name }) => name === line.name) === index);
  });
  const found = $derived(
    search(lines, query, ({ name, help, group, more }) => [name, [help, group, more].join(' ')]),
  );
  const groupOf = (line: Line): string => (query.trim() ? 'Best matches first' : line.group);
  const groups = $derived([...new Set(found.map(groupOf))]);
  const method = $derived(findMethod(view.topic));

  async function back(): Promise<void> {
    view.topic = undefined;
    await tick();
    input?.focus();
  }
</script>

{#if view.topic}
  {#key view.topic}
    <button class="button quiet small" onclick={back} {@attach (button) => button.focus()}>
      <ArrowLeft size={14} />All methods and functions
    </button>
    <article>
      <h2><code>{view.topic}</code></h2>
      {#if method}
        <MethodEntry {method} />
      {:else}
        {#each findBuiltins(view.topic) as builtin (builtin)}<FunctionEntry {builtin} />{/each}
      {/if}
    </article>
  {/key}
{:else}
  <input
    bind:this={input}
    class="input"
    type="search"
    aria-label="Search the reference"
    placeholder="Search methods and functions"
    bind:value={query}
    {@attach (field) => void (matchMedia('(pointer: fine)').matches && field.focus())}
  />
  {#each groups as group (group)}
    <h2 class="list-heading">{group}</h2>
    {#each found.filter((line) => groupOf(line) === group) as { name, help } (name)}
      <button class="row" onclick={() => (view.topic = name)}>
        <code>{name}</code>
        <span class="hint">{help.replace(/[`$]/g, '')}</span>
      </button>
    {/each}
  {:else}
    {#if catalogue.current}<p class="hint">Nothing matches.</p>{/if}
  {/each}
{/if}

<style>
  input {
    width: 100%;
  }

  .list-heading,
  article {
    margin-inline: 0.6rem;
  }

  article h2 {
    margin: 0.8rem 0 0.2rem;
    font-size: 1.1rem;
    font-weight: 600;
  }

  .row code {
    color: var(--code-function);
    font-size: var(--size-code);
  }

  .row span {
    display: block;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
