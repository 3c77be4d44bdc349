<script lang="ts">
  import { SAFE_LINK_LENGTH, encodeLink } from '../../core/notebook/index.ts';
  import { writePage } from '../../core/notebook/page.ts';
  import { pageCommands } from '../commands/page-commands.ts';
  import { download } from '../download.ts';
  import { isSelfContained, pageTemplate } from '../share/this-page.ts';
  import { editing } from '../state/editing.svelte.ts';
  import { messageOf } from '../state/notices.svelte.ts';
  import { downloadNotebook, fileStem } from '../storage/files.ts';

  const { onclose }: { onclose: () => void } = $props();

  /** Chromium opens no longer address. */
  const LONGEST_LINK = 2_000_000;

  const link = $derived(location.href.split(/[?#]/)[0] + encodeLink(editing.notebook));
  const length = $derived(link.length.toLocaleString('en'));
  const isLocal =
    location.protocol === 'file:' || /^(localhost|127\.0\.0\.1)$/.test(location.hostname);

  let field = $state<HTMLInputElement>();
  let copying = $state('');
  let failure = $state('');

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(link);
      copying = 'Copied.';
    } catch {
      field?.select();
      copying = 'The browser did not allow copying. The link is selected: copy it from there.';
    }
  }

  async function downloadPage(): Promise<void> {
    try {
      download(
        `${fileStem()}.html`,
        writePage(await pageTemplate(), editing.notebook),
        'text/html',
      );
    } catch (error) {
      failure = `The page could not be made. ${messageOf(error)}`;
    }
  }

  function print(): void {
    onclose();
    pageCommands.print.run();
  }
</script>

<section>
  <h3>A link</h3>
  <p>It carries the whole notebook, and opens as a copy. Nothing is uploaded.</p>
  {#if link.length > LONGEST_LINK}
    <p class="warning">At {length} characters the link is too long for a browser. Send a file.</p>
  {:else}
    <div class="link">
      <input
        bind:this={field}
        class="input"
        aria-label="Link"
        readonly
        value={link}
        onfocus={() => field?.select()}
      />
      <button class="button primary" onclick={copy}>Copy the link</button>
    </div>
    <p role="status">{copying}</p>
    {#if link.length > SAFE_LINK_LENGTH}
      <p class="warning">
        At {length} characters the link is too long for some mail and chat programs. A file is safer.
      </p>
    {/if}
    {#if isLocal}
      <p>
        The link leads to this computer, so it opens only for someone who has
        {isSelfContained ? 'this file in the same place' : 'Sigmapad running too'}. A web page opens
        for anyone.
      </p>
    {/if}
  {/if}
</section>

<section class="file">
  <h3>A web page</h3>
  <p>One HTML file that works offline, with its sliders and solvers live.</p>
  <button class="button" onclick={downloadPage}>Download .html</button>
  {#if failure}<p class="warning" role="alert">{failure}</p>{/if}
</section>

<section class="file">
  <h3>The notebook</h3>
  <p>Markdown that reads well on any code host, and compares line by line.</p>
  <button class="button" onclick={downloadNotebook}>Download .md</button>
</section>

<section class="file">
  <h3>Paper or PDF</h3>
  <p>Prose, code and results, without the tools.</p>
  <button class="button" onclick={print}>Print</button>
</section>

<style>
  section + section {
    margin-top: 1rem;
    padding-top: 1rem;
    border-top: 1px solid var(--line);
  }

  h3 {
    margin: 0;
    font-size: inherit;
    font-weight: 600;
  }

  p {
    margin: 0;
    color: var(--muted);
  }

  .link {
    display: flex;
    gap: 0.5rem;
    margin: 0.6rem 0;
  }

  input {
    flex: 1;
    min-width: 0;
    text-overflow: ellipsis;
  }

  .warning {
    margin: 0.4rem 0;
    padding: 0.45rem 0.75rem;
    border-radius: var(--radius);
    background: var(--warning-soft);
    color: var(--text);
  }

  .file {
    display: grid;
    grid-template-columns: 1fr 8.5rem;
    column-gap: 1rem;
  }

  .file p {
    grid-column: 1;
  }

  .file button {
    grid-area: 1 / 2 / 3;
    align-self: center;
  }
</style>
