<!-- A struct, or a list of structs such as specifications, each as a small form. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { FieldInfo } from '../../../core/methods/index.ts';
  import { addItem, removeItem } from '../text/arguments.ts';
  import { definitionOf } from '../text/follow.ts';
  import { type Call, callOf } from '../text/nodes.ts';
  import { Locked, type Site, attempt, inside, replace, textOf } from '../text/script.ts';
  import type { FormContext } from './context.ts';
  import FieldsForm from './FieldsForm.svelte';
  import type { Sizes } from './shapes.ts';
  import { structStarter } from './starters.ts';

  const {
    form,
    name,
    field,
    site,
    sizes,
  }: { form: FormContext; name: string; field: FieldInfo; site: Site; sizes: Sizes } = $props();

  const rows = $derived(site.node.kind === 'cell' ? site.node.rows : undefined);
  const items = $derived(rows?.flat() ?? [site.node]);

  function structOf(item: Site): Site<Call> | undefined {
    const definition = attempt(() => definitionOf(form.script, item));
    if (definition instanceof Locked) return undefined;
    const call = callOf(definition.node);
    return call?.name === 'struct' ? inside(definition, call) : undefined;
  }

  /** A copy of the last one is sure to fit. */
  function add(): void {
    const last = items.at(-1);
    const model = last && structOf(inside(site, last));
    const item = model ? textOf(model) : structStarter(field, sizes);
    if (!rows) form.host.edit([replace(site, `{${textOf(site)}, ${item}}`)]);
    else if (rows.length > 1 && last)
      form.host.edit([replace(inside(site, { from: last.to, to: last.to }), `; ${item}`)]);
    else form.host.edit([addItem(site, items, item)]);
  }
</script>

{#if rows || structOf(site)}
  {#each items as item, k (k)}
    {@const call = structOf(inside(site, item))}
    <div class="item" role="group" aria-label={rows ? `${name} ${k + 1}` : name}>
      {#if call}
        <FieldsForm {form} {call} fields={field.fields ?? {}} outer={sizes}>
          {#if rows}
            <button
              class="button quiet small"
              onclick={() => form.host.edit([removeItem(site, items, item)])}
            >
              Remove {name}
              {k + 1}
            </button>
          {/if}
        </FieldsForm>
      {:else}
        <code>{textOf(inside(site, item))}</code>
      {/if}
    </div>
  {/each}
  {#if field.kind === 'list'}
    <button class="button quiet small" onclick={add}><Plus size={14} />Add to {name}</button>
  {/if}
{/if}

<style>
  .item {
    margin-bottom: 0.5rem;
    padding-left: 0.7rem;
    border-left: 2px solid var(--line);
  }
</style>
