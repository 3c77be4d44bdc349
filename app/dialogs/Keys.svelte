<script lang="ts">
  import { cellCommands } from '../commands/cell-commands.ts';
  import { type Command, keyLabel } from '../commands/command.ts';
  import { pageCommands } from '../commands/page-commands.ts';

  type Line = Pick<Command, 'title' | 'keys'>;

  const bound: Line[] = [...Object.values(cellCommands), ...Object.values(pageCommands)];
  const worksAnywhere = ({ keys = [] }: Line): boolean => /^Mod|\+Enter|Escape/.test(keys[0]);

  const groups: Record<string, Line[]> = {
    Anywhere: bound.filter(worksAnywhere),
    'While editing': [
      { title: 'Select the cell', keys: ['Escape'] },
      { title: 'Complete', keys: ['Ctrl+Space'] },
      { title: 'Take the completion', keys: ['Tab'] },
      { title: 'Go to the definition', keys: ['Mod+B'] },
      { title: 'Comment in or out', keys: ['Mod+/'] },
      { title: 'Indent', keys: ['Mod+]'] },
      { title: 'Outdent', keys: ['Mod+['] },
      { title: 'Select the next match too', keys: ['Mod+D'] },
      { title: 'Split the cell', keys: ['Mod+Shift+-'] },
    ],
    'On a selected cell': [
      ...bound.filter((line) => line.keys && !worksAnywhere(line)),
      { title: 'Copy the cell', keys: ['Mod+C'] },
      { title: 'Cut the cell', keys: ['Mod+X'] },
      { title: 'Paste below', keys: ['Mod+V'] },
    ],
  };
</script>

<div class="groups">
  {#each Object.entries(groups) as [heading, lines] (heading)}
    <section>
      <h3 class="list-heading">{heading}</h3>
      <dl>
        {#each lines as { title, keys = [] } (title)}
          <dt>{title}</dt>
          <dd><kbd>{keyLabel(keys[0])}</kbd></dd>
        {/each}
      </dl>
    </section>
  {/each}
</div>

<style>
  .groups {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr));
    gap: 1rem 2.5rem;
  }

  h3 {
    margin-top: 0;
  }

  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 0.35rem 0.75rem;
    margin: 0;
  }

  dd {
    margin: 0;
    text-align: right;
  }
</style>
