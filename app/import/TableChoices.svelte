<!-- What a table may leave open. The choice that the reader asks for stands out. -->
<script lang="ts">
  import type { Choices } from '../../core/formats/errors.ts';

  interface Props {
    choices: Choices;
    asked?: keyof Choices;
    onchange: (choices: Choices) => void;
  }

  const { choices, asked, onchange }: Props = $props();

  const QUESTIONS: [key: keyof Choices, label: string, answers: Record<string, string>][] = [
    ['decimal', 'Decimal mark', { '': 'Detect', point: 'Point: 1.5', comma: 'Comma: 1,5' }],
    ['header', 'First row of numbers', { '': 'Detect', no: 'Data', yes: 'A header' }],
    ['index', 'First column', { '': 'Detect', no: 'Data', yes: 'An index' }],
    ['empty', 'Empty cells', { '': 'Refuse', zero: 'Zero', nan: 'NaN' }],
  ];
</script>

<div class="choices">
  {#each QUESTIONS as [key, label, answers] (key)}
    <label class:asked={key === asked}>
      <span>{label}</span>
      <select
        class="input"
        aria-label={label}
        value={choices[key] ?? ''}
        onchange={({ currentTarget }) =>
          onchange({ ...choices, [key]: currentTarget.value || undefined })}
      >
        {#each Object.entries(answers) as [value, text] (value)}
          <option {value}>{text}</option>
        {/each}
      </select>
    </label>
  {/each}
</div>

<style>
  .choices {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem 1rem;
    margin-top: 1rem;
  }

  label {
    display: grid;
    gap: 0.15rem;
    min-width: 8.5rem;
    color: var(--muted);
    font-size: var(--size-small);
  }

  .asked {
    color: var(--text);
    font-weight: 600;
  }

  .asked select {
    border-color: var(--accent);
    box-shadow: 0 0 0 3px var(--accent-soft);
  }
</style>
