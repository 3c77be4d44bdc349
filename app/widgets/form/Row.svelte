<!-- One line of a form: a name, its editor, its help, and what unfolds below. Its marks light up in the plots. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import { type MarkName, highlight } from '../marking.svelte.ts';
  import type { CallAddress } from '../text/script.ts';

  interface Props {
    name: string;
    /** The id of its editor. */
    editor?: string;
    help?: string;
    /** Its size and rules, which show while it is being edited. */
    needs?: string;
    design: CallAddress;
    marks: readonly MarkName[];
    onremove?: () => void;
    children: Snippet;
    below?: Snippet;
  }

  const { name, editor, help, needs, design, marks, onremove, children, below }: Props = $props();

  let pointed = $state(false);

  $effect(() => (pointed ? highlight(design, marks) : undefined));
</script>

<div
  class="field"
  role="presentation"
  data-row={name}
  onpointerenter={() => (pointed = true)}
  onpointerleave={() => (pointed = false)}
>
  <label for={editor}>{name}</label>
  <div class="editor">{@render children()}</div>
  <span class="help">
    <span>{help}</span>{#if needs}<span class="needs">{needs}</span>{/if}
  </span>
  {#if onremove}
    <button class="button icon small" aria-label="Remove {name}" title="Remove" onclick={onremove}>
      <X size={14} />
    </button>
  {/if}
  {#if below}<div class="below">{@render below()}</div>{/if}
</div>

<style>
  .field {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: center;
  }

  label {
    font: var(--size-code) var(--font-code);
  }

  .editor {
    display: flex;
    align-items: center;
    gap: 0.25rem;
    min-width: 0;
  }

  .help {
    display: grid;
    align-items: center;
    color: var(--muted);
    font-size: var(--size-small);
    line-height: 1.25;
  }

  /* Both take the same place, so that the form does not move when the focus does. */
  .help > span {
    grid-area: 1 / 1;
  }

  .needs,
  .editor:focus-within + .help > :not(:last-child) {
    visibility: hidden;
  }

  .editor:focus-within + .help > .needs {
    visibility: visible;
  }

  .below {
    margin-block: 0.1rem 0.3rem;
    grid-column: 2 / -1;
    min-width: 0;
  }

  .below:not(:has(:global(*))) {
    display: none;
  }

  @container (max-width: 34rem) {
    .help {
      grid-area: 2 / 1 / 3 / -1;
    }

    .below {
      grid-column: 1 / -1;
    }
  }
</style>
