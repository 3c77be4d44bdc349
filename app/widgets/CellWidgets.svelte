<!-- A form for each design that a cell's text calls. -->
<script lang="ts">
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import { untrack } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import type { MethodInfo } from '../../core/methods/index.ts';
  import { type Argument, parse } from '../../core/language/syntax/index.ts';
  import { remembering } from '../charts/remembering.ts';
  import { type CellId, getHost } from '../host.ts';
  import { lazy } from '../loading.svelte.ts';
  import { scriptOf } from './editing.ts';
  import { formOpensFor } from './form/opening.ts';
  import { keyOf } from './marking.svelte.ts';
  import { plantOf } from './text/plant.ts';
  import { type CallAddress, addressAt, callsIn } from './text/script.ts';

  interface Design {
    design: CallAddress;
    method: MethodInfo;
  }

  const { cellId }: { cellId: CellId } = $props();
  const host = getHost();
  const designForm = lazy(() => import('./form/DesignForm.svelte'));

  const text = $derived(host.codeCells.find(({ id }) => id === cellId)?.text ?? '');
  const opensAtOnce = formOpensFor(untrack(() => text));
  /** The forms that the user has opened or closed. */
  const toggled = new SvelteSet<string>();

  const designs = $derived.by(
    remembering<Design[]>((last = []) => (parse(text).problem ? last : designsIn(text))),
  );

  function designsIn(text: string): Design[] {
    const methods = host.families.flatMap((family) => family.methods);
    return callsIn({ id: cellId, text }).flatMap(({ cell, node }) => {
      const method = methods.find(({ name }) => name === node.name);
      const isShown = ({ name, value }: Argument): boolean =>
        name !== undefined || value === plantOf(scriptOf(host), node);
      const design = method && node.args.every(isShown) && addressAt(cell, node);
      return design ? { design, method } : [];
    });
  }

  const isOpen = (design: CallAddress): boolean => toggled.has(keyOf(design)) !== opensAtOnce;
</script>

{#if designs.length > 0 && !host.presenting}
  <div class="toggles">
    {#each designs as { design, method } (keyOf(design))}
      <button
        class="button quiet small"
        aria-expanded={isOpen(design)}
        onclick={() => toggled.delete(keyOf(design)) || toggled.add(keyOf(design))}
      >
        <ListChecks size={14} />Form of {method.name}{design.ordinal > 0
          ? ` ${design.ordinal + 1}`
          : ''}
      </button>
    {/each}
  </div>
  {#each designs as { design, method } (keyOf(design))}
    {#if isOpen(design) && designForm.current}
      <designForm.current.default {design} {method} />
    {/if}
  {/each}
{/if}

<style>
  .toggles {
    display: flex;
    flex-wrap: wrap;
    justify-content: end;
    margin-top: 0.15rem;
  }

  [aria-expanded='true'] {
    color: var(--accent);
  }

  @media print {
    .toggles {
      display: none;
    }
  }
</style>
