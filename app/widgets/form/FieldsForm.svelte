<!-- The arguments of a call, or the fields of a struct, as rows. It keeps nothing: the text is all. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Expression } from '../../../core/language/syntax/index.ts';
  import Fold from '../../outputs/Fold.svelte';
  import { commit } from '../editing.ts';
  import { structFields } from '../text/follow.ts';
  import type { Call } from '../text/nodes.ts';
  import { type Site, inside } from '../text/script.ts';
  import { withFields, withoutFields } from './changes.ts';
  import ConstraintRows from './ConstraintRows.svelte';
  import { blocksOf, firstRow, groupsOf } from './constraints.ts';
  import type { FormContext } from './context.ts';
  import FieldRow from './FieldRow.svelte';
  import { type FieldInfos, type Sizes, asSpelled, sizesOf } from './shapes.ts';
  import { starterFor } from './starters.ts';

  interface Props {
    form: FormContext;
    call: Site<Call>;
    fields: FieldInfos;
    outer?: Sizes;
    /** Fields that are not asked for, since the plant gives them. */
    supplied?: readonly string[];
    /** A row that comes first, and stands for the field `plant`. */
    lead?: Snippet;
    /** More buttons. */
    children?: Snippet;
  }

  const { form, call, fields: declared, outer, supplied = [], lead, children }: Props = $props();

  const { host, script, variables } = $derived(form);
  const given = $derived(structFields(call.node));
  const fields = $derived(asSpelled(declared, given.keys(), form.aliases));
  const sizes = $derived(sizesOf(script, call, fields, variables, outer));
  const groups = $derived(
    groupsOf(fields).map((group) => ({ group, blocks: blocksOf(script, call, group) })),
  );
  const tabled = $derived(groups.flatMap(({ blocks }) => blocks.map(({ field }) => field)));
  const isLabels = (name: string): boolean =>
    Object.hasOwn(fields, name) && fields[name].kind === 'labels';
  const labels = $derived(Object.keys(fields).filter(isLabels));
  // A bound is offered with its normal, not before it.
  const absent = $derived(
    Object.keys(fields).filter(
      (name) =>
        !given.has(name) &&
        !supplied.includes(name) &&
        !isLabels(name) &&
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

{#snippet row(name: string, value: Expression)}
  {@const field = Object.hasOwn(fields, name) ? fields[name] : undefined}
  <FieldRow
    {form}
    {name}
    {field}
    {sizes}
    site={inside(call, value)}
    onremove={() => remove(name)}
  />
{/snippet}

<div class="rows">
  {@render lead?.()}
  {#each given as [name, { value }] (name)}
    {@const table = groups.find(({ blocks }) => blocks.at(0)?.field === name)}
    {#if table}
      <ConstraintRows {form} {fields} {...table} onremove={() => remove(name)} />
    {:else if !tabled.includes(name) && !isLabels(name) && !(lead && name === 'plant')}
      {@render row(name, value)}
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
{#if labels.length > 0}
  <div class="labels">
    <Fold>
      {#snippet summary()}Names and units{/snippet}
      <div class="rows">
        {#each given as [name, { value }] (name)}
          {#if isLabels(name)}{@render row(name, value)}{/if}
        {/each}
      </div>
      <div class="more">
        {#each labels.filter((name) => !given.has(name)) as name (name)}
          <button class="button quiet small" title={fields[name].help} onclick={() => add(name)}>
            Add {name}
          </button>
        {/each}
      </div>
    </Fold>
  </div>
{/if}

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

  .labels {
    margin-top: 0.35rem;
  }
</style>
