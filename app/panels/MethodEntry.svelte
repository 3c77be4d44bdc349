<script lang="ts">
  import { otherNamesOf, withInnerFields } from '../../core/methods/declaration/facts.ts';
  import type { FieldInfo, MethodInfo } from '../../core/methods/index.ts';
  import { type Explanation, explainField } from '../editor/knowledge.ts';
  import Prose from '../prose/Prose.svelte';
  import Terms from './Terms.svelte';

  const { method }: { method: MethodInfo } = $props();

  function explainAll(fields: Readonly<Record<string, FieldInfo>>): Explanation[] {
    return withInnerFields(fields).map(([name, field]) => explainField(name, field));
  }

  const bullets = (lines: readonly string[]): string => lines.map((line) => `- ${line}`).join('\n');
</script>

<Prose text={`**${method.title}.** ${method.summary}`} />
<Terms title="Fields" terms={explainAll(method.fields)} />
<Terms
  title="Results"
  terms={Object.entries(method.results).map(([name, help]) => ({ name, help }))}
/>
{#if method.aliases}<Prose text={otherNamesOf(method.aliases)} />{/if}
<Terms title="Options of plot" terms={explainAll(method.plotOptions)} />
{#if method.notes?.length}
  <h3 class="list-heading">Notes</h3>
  <Prose text={bullets(method.notes)} />
{/if}
<h3 class="list-heading">Sources</h3>
<Prose text={bullets(method.sources)} />
