<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { type Notice, notices } from '../state/notices.svelte.ts';

  function act(notice: Notice): void {
    notices.dismiss(notice);
    notice.action?.run();
  }
</script>

<div class="notices screen-only" role="status" aria-label="Messages">
  {#each notices.shown as notice (notice)}
    <div class="notice" class:warning={notice.warning}>
      <span>{notice.message}</span>
      {#if notice.action}
        <button class="button small" onclick={() => act(notice)}>{notice.action.label}</button>
      {/if}
      <button
        class="button icon small"
        aria-label="Dismiss"
        onclick={() => notices.dismiss(notice)}
      >
        <X size={15} />
      </button>
    </div>
  {/each}
</div>

<style>
  .notices {
    position: fixed;
    inset: auto 0.5rem 1.25rem;
    z-index: 40;
    display: grid;
    justify-items: center;
    gap: 0.5rem;
    pointer-events: none;
  }

  .notice {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    max-width: 42rem;
    padding: 0.5rem 0.5rem 0.5rem 1rem;
    border-radius: var(--radius-large);
    background: var(--raised);
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
    pointer-events: auto;
  }

  .warning {
    background: var(--warning-soft);
  }

  button {
    flex: none;
  }
</style>
