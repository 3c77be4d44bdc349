<!-- The model that a design takes as its plant. -->
<script lang="ts">
  import { type Site, replace, textOf } from '../text/script.ts';
  import { oneLine } from './changes.ts';
  import type { FormContext } from './context.ts';
  import ExpressionBox from './ExpressionBox.svelte';
  import { modelsIn } from './plant.ts';
  import Row from './Row.svelte';

  const { form, site, gives }: { form: FormContext; site: Site; gives: readonly string[] } =
    $props();
  const id = $props.id();

  const help = $derived(
    `The model. It gives ${[...gives, 'its time'].join(', ')}, names and units.`,
  );
</script>

<Row name="plant" editor={id} {help} design={form.design} marks={[]}>
  <ExpressionBox
    {id}
    text={oneLine(textOf(site), site.node)}
    list="{id}-names"
    onwrite={(next) => form.host.edit([replace(site, next)])}
  />
  <datalist id="{id}-names">
    {#each modelsIn(form.variables) as { name, type } (name)}<option value={name}>
        {type}
      </option>{/each}
  </datalist>
</Row>
