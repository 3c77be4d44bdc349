<script lang="ts">
  import { type GalleryItem, listGallery } from '../../notebooks/index.ts';
  import { whileLoading } from '../loading.svelte.ts';
  import { view } from '../state/view.svelte.ts';
  import { asRoute, galleryAddress } from '../storage/address.ts';
  import { search } from '../ui/search.ts';

  const { query, onopen }: { query: string; onopen: () => void } = $props();

  const thumbnails = import.meta.glob<string>('../../notebooks/thumbnails/*.webp', {
    eager: true,
    import: 'default',
  });
  const thumbnailOf = (name: string): string | undefined =>
    thumbnails[`../../notebooks/thumbnails/${name}.${view.dark ? 'dark' : 'light'}.webp`];

  let items = $state.raw<GalleryItem[]>([]);
  void whileLoading(listGallery()).then((listed = []) => (items = listed));
</script>

<h3 class="list-heading">The gallery, from a first lesson to research examples</h3>
<ul aria-label="Gallery">
  {#each search( items, query, ({ title, summary }) => [title, summary] ) as { name, title, summary } (name)}
    <li>
      <a href={asRoute(galleryAddress(name))} onclick={onopen}>
        <div class="picture">
          {#if thumbnailOf(name)}<img src={thumbnailOf(name)} alt="" loading="lazy" />{/if}
        </div>
        <b>{title}</b>
        <span class="hint">{summary}</span>
      </a>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(14rem, 1fr));
    gap: 1.5rem 1.1rem;
    margin: 0.6rem 0 0;
    padding: 0;
    list-style: none;
  }

  a {
    display: grid;
    gap: 0.2rem;
    border-radius: var(--radius);
    outline-offset: 4px;
    color: inherit;
    text-decoration: none;
  }

  .picture {
    aspect-ratio: 8 / 5;
    margin-bottom: 0.3rem;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--page);
  }

  a:hover .picture {
    border-color: var(--accent);
  }

  img {
    display: block;
    width: 100%;
  }

  b {
    font: 620 1.05rem / 1.25 var(--font-prose);
  }
</style>
