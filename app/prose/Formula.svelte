<script lang="ts">
  import { showMath } from './math.ts';

  const { latex, display = false }: { latex: string; display?: boolean } = $props();
</script>

<span
  data-math={display ? 'display' : 'inline'}
  {@attach (element) => showMath(latex, element, display)}
></span>
