<!-- A button with a menu of commands, in groups. Those that are not available are left out. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';
  import { type Command, isAvailable, keyLabel } from '../commands/command.ts';

  interface Props extends HTMLButtonAttributes {
    label: string;
    groups: readonly (readonly Command[])[];
    children: Snippet;
  }

  const { label, groups, children, ...attributes }: Props = $props();
  const MARGIN = 8;

  const id = $props.id();
  let button: HTMLButtonElement;
  let menu: HTMLElement;
  let open = $state(false);
  const shown = $derived(
    open
      ? groups.map((group) => group.filter(isAvailable)).filter((group) => group.length > 0)
      : [],
  );

  const items = (): HTMLElement[] => [...menu.querySelectorAll('button')];

  /** Below the button, or above it if there is no room, and always inside the window. */
  function place(): void {
    const anchor = button.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = menu;
    const fitsBelow = anchor.bottom + height + MARGIN < innerHeight;
    const left = anchor.left < innerWidth / 2 ? anchor.left : anchor.right - width;
    menu.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - width - MARGIN))}px`;
    menu.style.top = `${fitsBelow ? anchor.bottom + 4 : Math.max(MARGIN, anchor.top - height - 4)}px`;
  }

  function toggled({ newState }: ToggleEvent): void {
    open = newState === 'open';
    if (!open) return;
    // By the next frame the items are there and the menu shows.
    requestAnimationFrame(() => {
      place();
      items().at(0)?.focus({ preventScroll: true });
    });
  }

  function onkeydown(event: KeyboardEvent): void {
    const all = items();
    const at = all.findIndex((item) => item === document.activeElement);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (event.key === 'Tab' || event.key === 'Escape') close();
    else if (next === undefined) return;
    else all.at(next % all.length)?.focus();
    event.preventDefault();
  }

  function close(): void {
    menu.hidePopover();
    button.focus({ preventScroll: true });
  }

  function choose(command: Command): void {
    close();
    command.run();
  }
</script>

<button
  bind:this={button}
  class="button icon"
  aria-label={label}
  title={label}
  aria-haspopup="menu"
  aria-expanded={open}
  popovertarget={id}
  {...attributes}
>
  {@render children()}
</button>
<div
  bind:this={menu}
  {id}
  popover
  role="menu"
  tabindex="-1"
  aria-label={label}
  onbeforetoggle={toggled}
  {onkeydown}
>
  {#each shown as group, index (index)}
    {#if index > 0}<hr />{/if}
    {#each group as command (command.title)}
      <button role="menuitem" tabindex="-1" onclick={() => choose(command)}>
        {command.title}
        {#if command.keys}<span aria-hidden="true">{keyLabel(command.keys[0])}</span>{/if}
      </button>
    {/each}
  {/each}
</div>

<style>
  [popover] {
    inset: auto;
    width: max-content;
    min-width: 13rem;
    max-height: calc(100dvh - 1rem);
    margin: 0;
    padding: 0.3rem;
    border: 0;
    border-radius: var(--radius-large);
    background: var(--raised);
    box-shadow: var(--shadow);
    color: var(--text);
    font: var(--size-ui) / 1.3 var(--font-ui);
  }

  [role='menuitem'] {
    display: flex;
    justify-content: space-between;
    gap: 2rem;
    width: 100%;
    padding: 0.42rem 0.65rem;
    border: 0;
    border-radius: var(--radius);
    outline-offset: -2px;
    background: none;
    text-align: left;
    cursor: pointer;
  }

  [role='menuitem']:hover {
    background: var(--hover);
  }

  span {
    color: var(--muted);
    font-size: var(--size-small);
  }

  hr {
    margin: 0.3rem 0.65rem;
    border: 0;
    border-top: 1px solid var(--line);
  }

  @media (pointer: coarse) {
    [role='menuitem'] {
      padding-block: 0.65rem;
    }

    span {
      display: none;
    }
  }
</style>
