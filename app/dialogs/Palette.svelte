<!-- Finds any command, section, variable or entry of the reference. -->
<script lang="ts">
  import { placeBelowCursor } from '../commands/cell-actions.ts';
  import { cellCommands } from '../commands/cell-commands.ts';
  import { type Command, isAvailable, keyLabel } from '../commands/command.ts';
  import { insertCommands } from '../commands/insert-commands.ts';
  import { pageCommands } from '../commands/page-commands.ts';
  import { goToSection, sectionsOf } from '../panels/outline.ts';
  import { goToVariable } from '../panels/variables.ts';
  import { editing } from '../state/editing.svelte.ts';
  import { catalogue, evaluation } from '../state/evaluation.svelte.ts';
  import { view } from '../state/view.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import { search } from '../ui/search.ts';

  const { onclose }: { onclose: () => void } = $props();

  type Choice = Command & { kind?: string; about?: string };

  const MOST_SHOWN = 60;
  const id = $props.id();

  const commands: Choice[] = [
    ...insertCommands(placeBelowCursor),
    ...Object.values(pageCommands).filter((command) => command !== pageCommands.palette),
    ...Object.values(cellCommands),
  ].filter(isAvailable);

  const topic = (name: string, about: string): Choice => ({
    title: name,
    kind: 'Reference',
    about,
    run: () => view.showReference(name),
  });

  const choices: Choice[] = $derived([
    ...commands,
    ...sectionsOf(editing.notebook).map((section) => ({
      title: section.text,
      kind: 'Section',
      run: () => goToSection(section),
    })),
    ...evaluation.variablesAbove().map((variable) => ({
      title: variable.name,
      kind: 'Variable',
      run: () => goToVariable(variable),
    })),
    ...(catalogue.current?.methods ?? []).map(({ name, title }) => topic(name, title)),
    ...(catalogue.current?.builtins ?? []).map(({ name, help }) => topic(name, help)),
  ]);

  let query = $state('');
  let active = $state(0);
  let input: HTMLInputElement;
  const found = $derived(
    search(choices, query, ({ title, about }) => [title, about]).slice(0, MOST_SHOWN),
  );

  function choose(choice: Choice): void {
    // The focus goes back first, since commands depend on where it is.
    input.closest('dialog')?.close();
    onclose();
    choice.run();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && found.length > 0) active = (active + step + found.length) % found.length;
    else if (event.key === 'Enter' && found[active]) choose(found[active]);
    else return;
    event.preventDefault();
  }
</script>

<Dialog title="Find a command" bare {onclose}>
  <input
    bind:this={input}
    role="combobox"
    aria-label="Find a command"
    aria-expanded={found.length > 0}
    aria-controls={id}
    aria-activedescendant={found[active] && `${id}-${active}`}
    placeholder="Find a command, section, variable or function"
    autocomplete="off"
    spellcheck="false"
    bind:value={query}
    oninput={() => (active = 0)}
    {onkeydown}
  />
  <div {id} role="listbox" aria-label="Matches" hidden={found.length === 0}>
    {#each found as choice, index (choice)}
      <button
        id="{id}-{index}"
        class="row"
        role="option"
        tabindex="-1"
        aria-selected={index === active}
        onclick={() => choose(choice)}
        {@attach (row) => void (index === active && row.scrollIntoView({ block: 'nearest' }))}
      >
        <span>{choice.title}</span>
        <span class="hint about">{choice.about}</span>
        <span class="hint">{choice.keys ? keyLabel(choice.keys[0]) : choice.kind}</span>
      </button>
    {/each}
  </div>
  {#if found.length === 0}<p class="hint">Nothing matches.</p>{/if}
</Dialog>

<style>
  input {
    width: 100%;
    padding: 0.9rem 1rem;
    border: 0;
    border-bottom: 1px solid var(--line);
    outline: none;
    background: none;
    font-size: 1rem;
  }

  input::placeholder {
    color: var(--muted);
  }

  [role='listbox'] {
    max-height: min(26rem, 60dvh);
    padding: 0.4rem;
    overflow-y: auto;
    scroll-padding: 0.4rem;
  }

  .row {
    display: flex;
    align-items: baseline;
    gap: 0.75rem;
    white-space: nowrap;
  }

  .about {
    flex: 1;
    overflow: hidden;
    text-overflow: ellipsis;
  }

  [aria-selected='true'] {
    background: var(--accent-soft);
  }

  p {
    margin: 1rem;
  }
</style>
