<!-- The arguments of a call, or the fields of a struct, as rows. It keeps nothing: the text is all. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { commit } from '../editing.ts';
  import { structFields } from '../text/follow.ts';
  import type { Call } from '../text/nodes.ts';
  import { type Site, inside } from '../text/script.ts';
  import { withFields, withoutFields } from './changes.ts';
  import ConstraintRows from './ConstraintRows.svelte';
  import { blocksOf, firstRow, groupsOf } from './constraints.ts';
  import type { FormContext } from './context.ts';
  import FieldRow from './FieldRow.svelte';
  import { type FieldInfos, type Sizes, sizesOf } from './shapes.ts';
  import { starterFor } from './starters.ts';

  interface Props {
    form: FormContext;
    call: Site<Call>;
    fields: FieldInfos;
    outer?: Sizes;
    /** More buttons. */
    children?: Snippet;
  }

  const { form, call, fields, outer, children }: Props = $props();

  const { host, script, variables } = $derived(form);
  const given = $derived(structFields(call.node));
  const sizes = $derived(sizesOf(script, call, fields, variables, outer));
  const groups = $derived(
    groupsOf(fields).map((group) => ({ group, blocks: blocksOf(script, call, group) })),
  );
  const tabled = $derived(groups.flatMap(({ blocks }) => blocks.map(({ field }) => field)));
  // A bound is offered with its normal, not before it.
  const absent = $derived(
    Object.keys(fields).filter(
      (name) =>
        !given.has(name) &&
        !groups.some(({ group }) => group.indexOf(name) > 0 && !given.has(group[0])),
    ),
  );

  function add(name: string): void {
    const group = groups.find((other) => other.group[0] === name)?.group;
    const known = variables.some((variable) => variable.name === name);
    const own: [string, string][] = group
      ? firstRow(group, fields, sizes)
      : [[name, starterFor(fields[name], sizes)]];
    commit(host, script, withFields(script, call, known && !group ? [[name, name]] : own));
  }

  function remove(name: string): void {
    const names = groups.find(({ group }) => group[0] === name)?.group ?? [name];
    commit(host, script, withoutFields(script, call, names));
  }
</script>

<div class="rows">
  {#each given as [name, { value }] (name)}
    {@const table = groups.find(({ blocks }) => blocks.at(0)?.field === name)}
    {#if table}
      <ConstraintRows {form} {fields} {...table} onremove={() => remove(name)} />
    {:else if !tabled.includes(name)}
      {@const field = Object.hasOwn(fields, name) ? fields[name] : undefined}
      <FieldRow
        {form}
        {name}
        {field}
        {sizes}
        site={inside(call, value)}
        onremove={() => remove(name)}
      />
    {/if}
  {/each}
</div>
<div class="more">
  {#each absent.filter((name) => fields[name].required) as name (name)}
    <button class="button small primary" title={fields[name].help} onclick={() => add(name)}>
      Add {name}
    </button>
  {/each}
  {#if absent.length > 0}
    <select
      class="input"
      aria-label="Add a constraint or an option"
      onchange={({ currentTarget }) => {
        const { value } = currentTarget;
        currentTarget.value = '';
        if (value) add(value);
      }}
    >
      <option value="">Add a constraint or an option…</option>
      {#each absent as name (name)}
        <option value={name}>{name}: {fields[name].help}</option>
      {/each}
    </select>
  {/if}
  {@render children?.()}
</div>

<style>
  .rows {
    display: grid;
    grid-template-columns: auto minmax(7rem, 1fr) minmax(0, 1.25fr) 1.625rem;
    gap: 0.3rem 0.7rem;
  }

  .more {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem;
    margin-top: 0.5rem;
  }

  select {
    width: 16.5rem;
    max-width: 100%;
    min-height: 1.75rem;
    color: var(--muted);
    font-size: var(--size-small);
  }

  @container (max-width: 34rem) {
    .rows {
      grid-template-columns: auto minmax(0, 1fr) 1.625rem;
    }
  }
</style>
