<!-- A method's result: status, message, the headline results and the checks. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import type { DesignDisplay, Display, PathPoint } from '../../core/language/outputs.ts';
  import { formatNumber } from '../charts/numbers.ts';
  import { type CellId, getHost } from '../host.ts';
  import Menu from '../ui/Menu.svelte';
  import { gestureIsOn } from '../widgets/gesture.svelte.ts';
  import { isPinned, keyOf, pinnable } from '../widgets/marking.svelte.ts';
  import type { CallAddress } from '../widgets/text/script.ts';
  import { controllerMenu, designMenu } from './actions.ts';
  import Checks from './Checks.svelte';
  import Fields from './Fields.svelte';
  import Fold from './Fold.svelte';
  import { isFolded, summaryOf } from './matrix.ts';
  import PinButton from './PinButton.svelte';
  import Value from './Value.svelte';
  import WhyInfeasible from './WhyInfeasible.svelte';

  interface Props {
    design: DesignDisplay;
    /** The variable, and the cell that shows it. */
    name?: string;
    cellId?: CellId;
    /** The call that made it. */
    call?: CallAddress;
    stale?: boolean;
    /** It is the point that a plot of a path shows. `view` tells that plot from the others. */
    picked?: { source: string; point: PathPoint; view: string };
  }

  const { design, name, cellId, call, stale = false, picked }: Props = $props();
  const host = getHost();

  const status = $derived(design.partial ? 'running' : design.status);
  const headlines = $derived(design.results.filter(({ headline }) => headline));
  const others = $derived(design.results.filter(({ headline }) => !headline));
  const title = $derived(picked ? `pick(${picked.source}, ${picked.point.number})` : name);
  const subject = $derived({
    host,
    value: picked ? { ...design, point: undefined } : design,
    cell: cellId,
    name: picked ? `${picked.source}_point${picked.point.number}` : name,
  });
  const menu = $derived(designMenu(subject));
  const pinIsOn = $derived(call !== undefined && isPinned(keyOf(call)));
  const pinned = $derived.by(
    pinnable(() => ({
      key: call && keyOf(call),
      name: `card ${picked?.view ?? ''}`,
      shown: design,
    })),
  );

  function numberIn(value: Display | undefined): number | undefined {
    return value?.kind === 'matrix' && value.re.length === 1 && !value.im ? value.re[0] : undefined;
  }

  function comparison(result: string, now: number): string | undefined {
    const then = numberIn(pinned?.results.find((other) => other.name === result)?.value);
    if (then === undefined) return undefined;
    const percent = (100 * (now - then)) / Math.abs(then);
    const change =
      Number.isFinite(percent) && percent !== 0
        ? `${percent > 0 ? '+' : ''}${formatNumber(percent, 2)}% on `
        : '';
    return `${change}pinned ${formatNumber(then, 6)}`;
  }
</script>

<div class="card" role="group" aria-label="Result of {title ?? design.method}" data-status={status}>
  <header>
    <span class="status {status}" role="status">{design.partial ? 'solving…' : status}</span>
    {#if title}<code>{title}</code>{/if}
    <span class="title">{design.title}</span>
    <span class="tools">
      {#if call && (pinIsOn || headlines.length > 0)}<PinButton key={keyOf(call)} />{/if}
      {#if menu.flat().length > 0}
        <Menu class="button icon small" label="More for {title ?? design.method}" groups={menu}>
          <Ellipsis size={14} />
        </Menu>
      {/if}
    </span>
  </header>
  {#if picked}
    <div class="picked">
      <p data-point>The plot shows {picked.point.words}.</p>
      {#if design.exportable}
        <Menu class="button small" label="Save the controller" groups={[controllerMenu(subject)]}>
          <Download size={14} />Save the controller
        </Menu>
      {/if}
    </div>
  {:else if design.point && !design.partial}
    <p data-point>
      These results are those of {design.point.words}. For another, click it on the plot, or write
      <code>pick({name ?? 'design'}, k)</code>.
    </p>
  {/if}
  {#if design.timing}<p class="note timing" data-timing>{design.timing}.</p>{/if}
  {#if design.partial}
    <p class="note">What the solver has so far. It has not been checked yet.</p>
  {:else if design.message}
    <p class:note={status === 'solved'}>{design.message}</p>
  {/if}
  {#if design.unsolved && !design.partial && !gestureIsOn()}
    <WhyInfeasible design={design.unsolved} {call} {stale} />
  {/if}
  {#if headlines.length > 0}
    <dl>
      {#each headlines as { name: result, help, value } (result)}
        {@const number = numberIn(value)}
        <div>
          <dt title={help}>{result}</dt>
          <dd data-result={result} class:figure={number !== undefined} data-value={number}>
            {#if value.kind === 'list' || value.kind === 'record' || (value.kind === 'matrix' && (isFolded(value) || value.rows > 6))}
              <Fold>
                {#snippet summary()}{summaryOf(value)}{/snippet}
                <Value {value} name={result} bare />
              </Fold>
            {:else}
              <Value {value} name={result} />
            {/if}
          </dd>
          {#if number !== undefined && pinned}<dd class="note" data-pinned>
              {comparison(result, number)}
            </dd>{/if}
        </div>
      {/each}
    </dl>
  {/if}
  {#if design.checks.length > 0 && !design.partial}<Checks checks={design.checks} />{/if}
  {#if others.length > 0}
    <Fold>
      {#snippet summary()}{headlines.length > 0 ? 'More results' : 'Findings'}{/snippet}
      <Fields fields={others} />
    </Fold>
  {/if}
</div>

<style>
  .card {
    flex: 1;
    min-width: 0;
    padding: 0.55rem 0.5rem 0.5rem 0.8rem;
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    break-inside: avoid;
  }

  header {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    min-height: 1.625rem;
  }

  .status {
    flex: none;
    padding: 0.05rem 0.55rem;
    border-radius: 1rem;
    background: var(--bad-soft);
    color: var(--bad);
    font-size: var(--size-small);
    font-weight: 600;
  }

  .solved {
    background: var(--good-soft);
    color: var(--good);
  }

  .stalled {
    background: var(--warning-soft);
    color: var(--warning);
  }

  .running {
    background: var(--accent-soft);
    color: var(--accent);
  }

  code {
    font-size: var(--size-code);
    font-weight: 600;
  }

  header code {
    white-space: nowrap;
  }

  .title {
    overflow: hidden;
    color: var(--muted);
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .tools {
    display: flex;
    margin-left: auto;
  }

  p {
    margin: 0.35rem 0.3rem 0.25rem 0;
  }

  .note {
    color: var(--muted);
    font-size: var(--size-small);
  }

  .picked {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    column-gap: 1rem;
  }

  .timing {
    margin-block: 0.1rem 0;
  }

  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 0.3rem 1.9rem;
    margin: 0.4rem 0;
  }

  dl > div {
    min-width: 0;
    max-width: 100%;
  }

  dt {
    color: var(--muted);
    font-size: var(--size-small);
  }

  dd {
    margin: 0;
  }

  .figure {
    min-width: 5.25rem;
  }

  .figure > :global(span) {
    font-size: 1.3rem;
    font-weight: 550;
    line-height: 1.2;
    font-variant-numeric: lining-nums tabular-nums;
  }

  @media print {
    .tools {
      display: none;
    }
  }
</style>
