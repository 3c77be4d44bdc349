<script lang="ts">
  import { scrollY } from 'svelte/reactivity/window';
  import { editing } from '../state/editing.svelte.ts';
  import { goToSection, headingOf, sectionsOf } from './outline.ts';

  const { onleave }: { onleave: () => void } = $props();

  const sections = $derived(sectionsOf(editing.notebook));
  const current = $derived.by(() => {
    void scrollY.current;
    return sections.findLast(
      (section) => (headingOf(section)?.getBoundingClientRect().top ?? Infinity) < innerHeight / 3,
    );
  });
</script>

<nav aria-label="Sections">
  {#each sections as section (section)}
    <button
      class="row"
      style:padding-left="{0.6 + 0.9 * Math.max(0, section.level - 2)}rem"
      class:top={section.level === 1}
      aria-current={section === current ? 'location' : undefined}
      onclick={() => {
        onleave();
        goToSection(section);
      }}
    >
      {section.text || '(untitled)'}
    </button>
  {:else}
    <p class="hint">Headings in text cells, such as <code>## The plant</code>, show here.</p>
  {/each}
</nav>

<style>
  .top {
    font-weight: 600;
  }

  [aria-current] {
    color: var(--accent);
  }
</style>
