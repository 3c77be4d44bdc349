<!-- A text box for one expression. It writes on Enter or on leaving, and only what parses. -->
<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import { expressionIn } from '../text/entries.ts';

  interface Props extends HTMLInputAttributes {
    text: string;
    onwrite: (text: string) => void;
  }

  const { text, onwrite, ...attributes }: Props = $props();

  function write(input: HTMLInputElement): void {
    const typed = input.value.trim().replaceAll('−', '-');
    // Numbers with spaces between them are a row.
    const expression = [typed, `[${typed}]`].find((candidate) => typed && expressionIn(candidate));
    input.setCustomValidity(expression ? '' : 'This is not a number, a matrix or an expression.');
    if (!expression) input.reportValidity();
    else if (expression !== text) onwrite(expression);
  }

  function key(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key !== 'Escape' || event.currentTarget.value === text) return;
    event.preventDefault();
    event.currentTarget.value = text;
    event.currentTarget.setCustomValidity('');
  }
</script>

<input
  class="input"
  autocomplete="off"
  autocapitalize="off"
  spellcheck="false"
  value={text}
  onchange={({ currentTarget }) => write(currentTarget)}
  oninput={({ currentTarget }) => currentTarget.setCustomValidity('')}
  onkeydown={key}
  {...attributes}
/>

<style>
  input {
    width: 100%;
    min-width: 0;
    min-height: 1.75rem;
    font: var(--size-code) var(--font-code);
    font-variant-ligatures: none;
    text-overflow: ellipsis;
  }

  input:invalid {
    border-color: var(--bad);
    outline-color: var(--bad);
  }
</style>
