// Cold start, edits, hovers and peak memory on Lua and SQLite, each beside its target.
import { setTimeout } from 'node:timers/promises';
import type { Client } from '../test/support/client';
import { corpusProgram, type CorpusName } from './corpus';
import { editSites, EDITS, hoverSpots, timeEdit, type Spot, type TimedEdit } from './editing';
import {
  coldStart, compilerMilliseconds, duration, markdownTable, median, megabytes, note, quantile, startServer, times, whole, type Subject,
} from './measure';

interface Targets { cold: number; local: number; interface: number; hover: number; memory: number }

/** `cold` is a multiple of the compiler's time; `local` and `interface` divide the cold start; `hover` is in ms, `memory` in MB. */
const PLANS = {
  'lua5.4': { title: 'Lua', starts: 3, sites: 50, targets: { cold: 2, local: 50, interface: 10, hover: 20, memory: 300 } },
  sqlite3: { title: 'SQLite with shell', starts: 1, sites: 20, targets: { cold: 15, local: 200, interface: 20, hover: 30, memory: 1536 } },
} satisfies Partial<Record<CorpusName, { title: string; starts: number; sites: number; targets: Targets }>>;

const BASELINE_RUNS = 3;
const HOVERS = 300;
/** Leaves the server time to go on with the warnings. */
const HOVER_GAP_MS = 50;

const against = (figure: string, met: boolean, target: string): string => `${figure} (target ${target}${met ? '' : ', **missed**'})`;
const spreadOf = (samples: readonly number[]): string => `${duration(median(samples))}, ${duration(quantile(samples, 0.95))}`;

async function timeHovers(client: Client, spots: readonly Spot[], goOn: (count: number) => boolean, gap = 0): Promise<number[]> {
  const samples: number[] = [];
  for (const { file, offset } of spots) {
    if (!goOn(samples.length)) break;
    if (gap > 0) await setTimeout(gap);
    const started = performance.now();
    if ((await client.hover(file, offset))?.includes('→')) samples.push(performance.now() - started);
  }
  return samples;
}

async function firstHoverMilliseconds(subject: Subject, spot: Spot): Promise<number> {
  const started = performance.now();
  const client = await startServer(subject);
  client.open(spot.file);
  if ((await client.hover(spot.file, spot.offset)) === undefined) throw new Error(`No hover during the load of ${subject.root}`);
  const milliseconds = performance.now() - started;
  await client.stop();
  return milliseconds;
}

async function measure(name: keyof typeof PLANS): Promise<Record<string, string>> {
  const { starts, sites: siteCount, targets } = PLANS[name];
  const subject = corpusProgram(name);
  note(`${name}: cold start`);
  const baseline = median(Array.from({ length: BASELINE_RUNS }, () => compilerMilliseconds(subject)));
  const colds: number[] = [];
  for (let run = 1; run < starts; run++) {
    const { client, milliseconds } = await coldStart(subject);
    colds.push(milliseconds);
    await client.stop();
  }
  const { client, status, milliseconds } = await coldStart(subject);
  const cold = median([...colds, milliseconds]);
  const settledPeak = megabytes(client, 'peak');
  for (const { path } of subject.files) client.open(path);
  await client.settled();

  note(`${name}: hovers`);
  const spots = hoverSpots(subject);
  const hovers = await timeHovers(client, spots, (count) => count < HOVERS);

  const sites = await editSites(client, subject, siteCount);
  const edits: Record<keyof typeof EDITS, TimedEdit[]> = { local: [], interface: [] };
  for (const kind of ['local', 'interface'] as const) {
    note(`${name}: ${kind} edits`);
    for (const site of sites) edits[kind].push(...(await timeEdit(client, site, EDITS[kind](site.parameter))));
  }
  const editedPeak = megabytes(client, 'peak');

  note(`${name}: hovers during warnings`);
  let checking = true;
  const checked = Promise.allSettled(subject.files.map(({ path }) => client.diagnostics(path))).then(() => (checking = false));
  const busyHovers = await timeHovers(client, spots.toReversed(), (count) => checking && count < HOVERS, HOVER_GAP_MS);
  await checked;
  const peak = megabytes(client, 'peak');
  await client.stop();
  const firstHover = await firstHoverMilliseconds(subject, { file: sites[0].file, offset: sites[0].parameterOffset });

  const editCell = (kind: keyof typeof EDITS) => {
    const samples = edits[kind].map((edit) => edit.milliseconds);
    const p95 = quantile(samples, 0.95);
    return against(`${spreadOf(samples)}: 1/${whole(cold / p95)} of cold`, p95 <= cold / targets[kind], `1/${targets[kind]}`);
  };
  const redone = (kind: keyof typeof EDITS) => {
    const counts = edits[kind].map(({ change }) => change.functions);
    return `${median(counts)}, ${quantile(counts, 0.95)}`;
  };
  const memoryCell = (used: number) => against(`${whole(used)} MB`, used <= targets.memory, `${whole(targets.memory)} MB`);
  return {
    'Functions analysed, skipped': `${whole(status.functions)}, ${status.skipped.length}`,
    '`gcc -fsyntax-only`': duration(baseline),
    'Cold start to settled': against(`${duration(cold)}: ${times(cold / baseline)} gcc`, cold <= targets.cold * baseline, `${targets.cold}×`),
    'Cold start to first hover': duration(firstHover),
    'Edit to fresh hover, interface unchanged: median, p95': editCell('local'),
    'Functions redone: median, p95': redone('local'),
    'Edit to fresh hover, interface changed: median, p95': editCell('interface'),
    'Functions redone then: median, p95': redone('interface'),
    'Hover when settled: median, p95': against(spreadOf(hovers), quantile(hovers, 0.95) <= targets.hover, `${targets.hover} ms`),
    'Hover while the warnings of every file are computed: median, p95': spreadOf(busyHovers),
    'Peak memory: when settled': memoryCell(settledPeak),
    'Peak memory: after the hovers and edits': memoryCell(editedPeak),
    'Peak memory: after the warnings of every file': memoryCell(peak),
  };
}

export async function latency(names: readonly (keyof typeof PLANS)[]): Promise<string> {
  const columns: Record<string, string>[] = [];
  for (const name of names) columns.push(await measure(name));
  const rows = Object.keys(columns[0]).map((row) => [row, ...columns.map((column) => column[row])]);
  return markdownTable([['Measure', ...names.map((name) => PLANS[name].title)], ...rows]);
}
