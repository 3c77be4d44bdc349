<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { getHost } from '../host.ts';
  import Menu from '../ui/Menu.svelte';
  import { plotMenu } from './actions.ts';

  const { figure, name }: { figure: HTMLElement; name?: string } = $props();
  const host = getHost();
</script>

<Menu
  class="button icon small"
  label="Save the plot"
  groups={plotMenu({ host, value: figure, name })}
>
  <Download size={14} />
</Menu>
