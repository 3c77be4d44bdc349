<script lang="ts">
  import type { MethodInfo } from '../../../core/methods/index.ts';
  import { remembering } from '../../charts/remembering.ts';
  import { getHost } from '../../host.ts';
  import { scriptOf } from '../editing.ts';
  import type { Call } from '../text/nodes.ts';
  import { type CallAddress, Locked, type Site, attempt } from '../text/script.ts';
  import type { FormContext } from './context.ts';
  import FieldsForm from './FieldsForm.svelte';

  const { design, method }: { design: CallAddress; method: MethodInfo } = $props();
  const host = getHost();

  const script = $derived(scriptOf(host));
  const call = $derived(attempt(() => script.call(design)));
  // While the text does not parse, the form shows what it last was, and cannot be used.
  const shown = $derived.by(
    remembering<{ call: Site<Call>; form: FormContext } | undefined>((last) => {
      if (call instanceof Locked) return last;
      return { call, form: { host, script, design, variables: host.variablesAbove(design.cell) } };
    }),
  );
</script>

{#if shown}
  <div class="form" role="group" aria-label="Form of {method.name}" inert={call instanceof Locked}>
    <FieldsForm {...shown} fields={method.fields} />
  </div>
{/if}

<style>
  .form {
    container-type: inline-size;
    margin-block: 0.25rem 0.5rem;
    padding: 0.7rem 0.5rem 0.7rem 0.8rem;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
  }

  [inert] {
    opacity: 0.5;
  }

  @media print {
    .form {
      display: none;
    }
  }
</style>
