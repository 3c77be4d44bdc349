<!-- Text with its exponents set as superscripts of the same font. -->
<script lang="ts">
  import { splitExponents } from './numbers.ts';

  const { text }: { text: string } = $props();
</script>

{#each splitExponents(text) as part, k (k)}{#if k % 2}<sup>{part}</sup>{:else}{part}{/if}{/each}

<style>
  sup {
    font-size: 0.72em;
    line-height: 0;
  }
</style>
