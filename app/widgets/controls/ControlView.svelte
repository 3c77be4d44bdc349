<!-- A slider, a select or a toggle over the first argument of its call. -->
<script lang="ts">
  import type { Output } from '../../../core/language/outputs.ts';
  import { getHost } from '../../host.ts';
  import { type Source, scriptOf } from '../editing.ts';
  import { numeralOf } from '../text/nodes.ts';
  import { addressAt, replace, textOf } from '../text/script.ts';
  import { valueSite } from './control.ts';
  import Slider from './Slider.svelte';

  const { output, source }: { output: Extract<Output, { kind: 'control' }>; source: Source } =
    $props();
  const host = getHost();
  const id = $props.id();

  const { control } = $derived(output);
  const label = $derived(output.label ?? output.name ?? control.kind);
  const address = $derived(addressAt(source, output.valueSpan, control.kind));
  const site = $derived(valueSite(scriptOf(host), address));
  const typed = $derived(site && textOf(site));

  function write(text: string): void {
    if (site) host.edit([replace(site, text)]);
    else host.notify(`Mend the cell before changing ${label}.`);
  }
</script>

<div class="control" data-control={control.kind}>
  <label for={id}>{label}</label>
  {#if control.kind === 'slider'}
    {@const value = (site && numeralOf(site.node)) ?? control.value}
    <Slider {id} {label} slider={control} {value} {write} />
  {:else if control.kind === 'select'}
    {@const chosen = control.choices.findIndex((choice) => choice.source === typed)}
    <select
      {id}
      class="input"
      value={control.choices[chosen < 0 ? control.chosen : chosen]?.source}
      onchange={({ currentTarget }) => write(currentTarget.value)}
    >
      {#each control.choices as choice, k (k)}
        <option value={choice.source}>{choice.label}</option>
      {/each}
    </select>
  {:else}
    <input
      {id}
      type="checkbox"
      role="switch"
      checked={typed === 'true' || (typed !== 'false' && control.value)}
      onchange={({ currentTarget }) => write(String(currentTarget.checked))}
    />
  {/if}
</div>

<style>
  .control {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    min-height: 1.75rem;
  }

  label {
    flex: 0 0 min(var(--label-width, 8rem), 36%);
    font-weight: 500;
    line-height: 1.2;
    overflow-wrap: anywhere;
  }

  select {
    min-width: 0;
    min-height: 1.75rem;
  }

  [role='switch'] {
    width: 2.1rem;
    height: 1.2rem;
    margin: 0;
    border-radius: 1rem;
    appearance: none;
    background: radial-gradient(circle, var(--raised) 0.42rem, transparent 0.47rem) left / 1.2rem
      no-repeat var(--muted);
    cursor: pointer;
    transition: background 0.12s;
    print-color-adjust: exact;
  }

  [role='switch']:checked {
    background-color: var(--accent);
    background-position: right;
  }
</style>
