<!-- A modal dialog, open for as long as it is mounted. An `autofocus` inside it takes the focus. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    onclose: () => void;
    wide?: boolean;
    /** No heading and no padding. */
    bare?: boolean;
    children: Snippet;
  }

  const { title, onclose, wide = false, bare = false, children }: Props = $props();
  let pressedOutside = false;

  function open(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    return () => {
      const isAdrift = document.activeElement === document.body;
      if (isAdrift && opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }
</script>

<dialog
  class:wide
  aria-label={title}
  {onclose}
  onpointerdown={(event) => (pressedOutside = event.target === event.currentTarget)}
  onclick={(event) => pressedOutside && event.target === event.currentTarget && onclose()}
  {@attach open}
>
  <div class="sheet" class:bare>
    {#if !bare}<h2>{title}</h2>{/if}
    {@render children()}
    {#if !bare}
      <button class="button icon close" aria-label="Close" onclick={onclose}>
        <X size={18} />
      </button>
    {/if}
  </div>
</dialog>

<style>
  dialog {
    width: 38rem;
    max-width: calc(100vw - 1rem);
    max-height: 86dvh;
    margin-top: 7dvh;
    padding: 0;
    overscroll-behavior: contain;
    border: 0;
    border-radius: var(--radius-large);
    background: var(--raised);
    box-shadow: var(--shadow);
    color: var(--text);
    font: var(--size-ui) / 1.5 var(--font-ui);
  }

  dialog.wide {
    width: 64rem;
  }

  dialog::backdrop {
    background: #0b0e1266;
  }

  .sheet {
    position: relative;
  }

  .sheet:not(.bare) {
    padding: 1.25rem clamp(1rem, 3vw, 1.5rem) 1.5rem;
  }

  h2 {
    margin: 0 2.5rem 1rem 0;
    font: 620 1.35rem / 1.3 var(--font-prose);
  }

  .close {
    position: absolute;
    top: 1.1rem;
    right: 1rem;
  }
</style>
