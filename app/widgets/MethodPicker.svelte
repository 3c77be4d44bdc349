<!-- A searchable list of the methods, with a call of the chosen one ready to add. -->
<script lang="ts">
  import { type CellId, getHost } from '../host.ts';
  import Prose from '../prose/Prose.svelte';
  import { scriptOf } from './editing.ts';
  import { draftCall } from './form/draft.ts';
  import { openFormOf } from './form/opening.ts';
  import { plantsFor } from './form/plant.ts';
  import { searchMethods } from './form/search.ts';
  import { type Time, evidentTime } from './form/timing.ts';

  const { before, oninsert }: { before?: CellId; oninsert: (source: string) => void } = $props();
  const host = getHost();
  const id = $props.id();

  /** In the list of plants. No variable has such a name. */
  const MATRICES = 'the matrices';
  const TIMES = {
    continuous: 'Continuous: dx/dt = A x + B u',
    discrete: 'Discrete: next x = A x + B u',
  };

  let query = $state('');
  let picked = $state<string>();
  let useNames = $state(true);
  let chosenPlant = $state<string>();
  let chosenTime = $state<Time>();
  let question = $state<HTMLElement>();

  const families = $derived(searchMethods(host.families, query));
  const methods = $derived(families.flatMap((family) => family.methods));
  const method = $derived(methods.find(({ name }) => name === picked) ?? methods.at(0));
  const taken = $derived(host.variablesAbove(undefined).map(({ name }) => name));
  const above = $derived(host.variablesAbove(before));
  const models = $derived(method ? plantsFor(method, above) : []);
  const model = $derived(
    chosenPlant === MATRICES
      ? undefined
      : (models.find(({ name }) => name === chosenPlant) ?? models.at(0)),
  );
  const hasMatrices = $derived(
    method?.plant !== undefined && draftCall(method, above, taken).text === undefined,
  );
  const time = $derived(chosenTime ?? evidentTime(scriptOf(host), above));
  const fitted = $derived(method && draftCall(method, above, taken, { model, time }));
  const draft = $derived(useNames ? fitted : method && draftCall(method, [], taken));

  function insert(): void {
    if (draft?.text === undefined) {
      question?.querySelector('input')?.focus();
      return;
    }
    openFormOf(draft.text);
    oninsert(draft.text);
  }

  function key(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Enter') insert();
    else if (!step || !method) return;
    else picked = methods.at((methods.indexOf(method) + step) % methods.length)?.name;
    event.preventDefault();
  }

  $effect(() =>
    document.getElementById(`${id}-${method?.name}`)?.scrollIntoView({ block: 'nearest' }),
  );
</script>

<div class="picker">
  <!-- svelte-ignore a11y_autofocus -->
  <input
    class="input"
    role="combobox"
    aria-label="Search the methods"
    aria-expanded="true"
    aria-controls="{id}-list"
    aria-activedescendant={method && `${id}-${method.name}`}
    placeholder="Search: covariance, poles, sparse…"
    autocomplete="off"
    autofocus
    bind:value={query}
    oninput={() => (picked = undefined)}
    onkeydown={key}
  />
  <div class="list" id="{id}-list" role="listbox" aria-label="Methods">
    {#each families as family (family.title)}
      <div role="group" aria-label={family.title}>
        <div class="family" aria-hidden="true">{family.title}</div>
        {#each family.methods as { name, title } (name)}
          <button
            id="{id}-{name}"
            role="option"
            tabindex="-1"
            aria-selected={name === method?.name}
            onclick={() => (picked = name)}
            ondblclick={insert}
          >
            {title} <code>{name}</code>
          </button>
        {/each}
      </div>
    {/each}
  </div>
  <div class="detail">
    {#if method && draft}
      <div class="about">
        <h3>{method.title}</h3>
        <Prose text={method.summary} />
        {#if draft.text}<pre>{draft.text}</pre>{/if}
        <dl>
          {#each draft.fields as name (name)}<dt><code>{name}</code></dt>
            <dd>{method.fields[name].help}</dd>{/each}
        </dl>
      </div>
      <footer>
        {#if useNames && hasMatrices && !model}
          <fieldset bind:this={question}>
            <legend>Are the matrices above in continuous or in discrete time?</legend>
            {#each ['continuous', 'discrete'] as const as kind (kind)}
              <label>
                <input
                  type="radio"
                  name="{id}-time"
                  checked={time === kind}
                  onchange={() => (chosenTime = kind)}
                  onkeydown={(event) => {
                    if (event.key !== 'Enter') return;
                    event.preventDefault();
                    insert();
                  }}
                />
                {TIMES[kind]}
              </label>
            {/each}
          </fieldset>
        {/if}
        {#if useNames && models.length + Number(hasMatrices) > 1}
          <select
            class="input"
            aria-label="Plant"
            value={model?.name ?? MATRICES}
            onchange={({ currentTarget }) => (chosenPlant = currentTarget.value)}
          >
            {#each [...models.map(({ name }) => name), ...(hasMatrices ? [MATRICES] : [])] as name (name)}
              <option value={name}>Plant: {name}</option>
            {/each}
          </select>
        {/if}
        {#if fitted?.uses.length}
          <label>
            <input type="checkbox" bind:checked={useNames} /> Use {fitted.uses.join(', ')} from above
          </label>
        {/if}
        <button class="button primary" aria-disabled={!draft.text} onclick={insert}>
          Add this design
        </button>
      </footer>
    {:else}
      <p role="status">
        {host.families.length > 0 ? 'No method matches.' : 'The methods are loading…'}
      </p>
    {/if}
  </div>
</div>

<style>
  .picker {
    display: grid;
    grid-template: auto minmax(0, 1fr) / 18rem minmax(0, 1fr);
    gap: 0.5rem 1.5rem;
    height: min(32rem, 66dvh);
  }

  .list {
    grid-row: 2;
    overflow-y: auto;
  }

  .family {
    padding: 0.6rem 0.55rem 0.15rem;
    color: var(--muted);
    font-size: var(--size-small);
    font-weight: 600;
  }

  [role='option'] {
    display: grid;
    width: 100%;
    padding: 0.3rem 0.55rem;
    border: none;
    border-radius: var(--radius);
    background: none;
    line-height: 1.35;
    text-align: left;
    cursor: pointer;
  }

  [role='option']:hover {
    background: var(--hover);
  }

  [role='option'][aria-selected='true'] {
    background: var(--accent-soft);
  }

  code,
  p {
    color: var(--muted);
    font-size: var(--size-small);
  }

  .detail {
    display: grid;
    grid-area: 1 / 2 / 3 / 3;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    gap: 0.75rem;
  }

  .about {
    overflow-y: auto;
    font: 1rem / 1.5 var(--font-prose);
  }

  h3 {
    margin: 0 0 0.5rem;
  }

  pre {
    padding: 0.6rem 0.75rem;
    border-radius: var(--radius);
    background: var(--surface);
    font-size: var(--size-small);
    white-space: pre-wrap;
  }

  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 0.1rem 0.8rem;
    align-items: baseline;
    font: var(--size-small) / 1.4 var(--font-ui);
  }

  dd {
    margin: 0;
  }

  footer {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.5rem;
  }

  footer button {
    margin-left: auto;
  }

  footer [aria-disabled='true'] {
    opacity: 0.5;
  }

  fieldset {
    display: flex;
    flex: 0 0 100%;
    flex-wrap: wrap;
    gap: 0.1rem 1rem;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: none;
  }

  legend {
    margin-bottom: 0.15rem;
    padding: 0;
    font-weight: 600;
  }

  @media (max-width: 44rem) {
    .picker {
      grid-template: auto minmax(0, 1fr) minmax(0, 1.3fr) / minmax(0, 1fr);
      height: 72dvh;
    }

    .detail {
      grid-area: 3 / 1;
    }
  }
</style>
