<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import { type Command, isAvailable, titleWithKeys } from '../commands/command.ts';

  const {
    command,
    icon: Icon,
    pressed,
  }: { command: Command; icon: LucideIcon; pressed?: boolean } = $props();
</script>

<button
  class="button icon"
  aria-label={command.title}
  aria-pressed={pressed}
  title={titleWithKeys(command)}
  disabled={!isAvailable(command)}
  onclick={command.run}
>
  <Icon size={17} />
</button>
