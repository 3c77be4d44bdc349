<script lang="ts">
  import type { BuiltinInfo } from '../../core/language/builtin.ts';
  import { plainCode } from '../editor/plain-code.ts';
  import Prose from '../prose/Prose.svelte';
  import Terms from './Terms.svelte';

  const { builtin }: { builtin: BuiltinInfo } = $props();
</script>

<pre {@attach (element) => element.replaceChildren(plainCode(builtin.signatures.join('\n')))}></pre>
<Prose text={builtin.help} />
<Terms
  title="Named arguments"
  terms={Object.entries(builtin.named ?? {}).map(([name, help]) => ({ name, help }))}
/>

<style>
  pre {
    padding: var(--code-padding);
    border-radius: var(--radius);
    background: var(--surface);
    font-size: var(--size-code);
    white-space: pre-wrap;
  }
</style>
