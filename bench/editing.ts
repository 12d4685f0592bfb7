// Finds places to edit and hover in real C by its text alone, and times edits there.
import fs from 'node:fs';
import type { ChangeCounts } from '../shared/protocol';
import type { Client } from '../test/support/client';
import type { Subject } from './measure';

export interface Spot { readonly file: string; readonly offset: number }

/** Just inside the brace of a function with a pointer parameter. */
export interface EditSite extends Spot { readonly parameter: string; readonly parameterOffset: number }

/** Each declares `bench_copy`, on which the timed hover rests. */
export const EDITS = {
  /** A local that nothing else sees. */
  local: (parameter: string) => ` const void *bench_copy = ${parameter};`,
  /** The parameter's target now outlives the call, which every caller must learn. */
  interface: (parameter: string) => ` const void *bench_copy = ${parameter}; static const void *bench_kept; bench_kept = bench_copy;`,
};

const FUNCTION_HEAD = /^\w[^\n;{}#=]*\([^;{}()#]*?\* *(\w+) *[,)][^;{}#]*?\{/dgm;
const POINTER_USE = /\b[a-z]\w*(?=->)/gi;

/** All of `items`, in an order of which every beginning is spread evenly over them. */
function spread<Item>(items: readonly Item[]): Item[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  return items.map((item, index) => ({ item, key: (index * golden) % 1 })).sort((a, b) => a.key - b.key).map(({ item }) => item);
}

function matches<Item>({ files }: Subject, pattern: RegExp, make: (file: string, match: RegExpMatchArray) => Item): Item[] {
  return spread(files.flatMap(({ path }) => [...fs.readFileSync(path, 'utf8').matchAll(pattern)].map((match) => make(path, match))));
}

/** Comments and inactive code among them give no hover. */
export const hoverSpots = (subject: Subject): Spot[] => matches(subject, POINTER_USE, (file, match) => ({ file, offset: match.index! }));

/** Sites in code that the server analyses, in files that are open. */
export async function editSites(client: Client, subject: Subject, count: number): Promise<EditSite[]> {
  const candidates = matches(subject, FUNCTION_HEAD, (file, match) =>
    ({ file, offset: match.index! + match[0].length, parameter: match[1], parameterOffset: match.indices![1]![0] }));
  const sites: EditSite[] = [];
  for (const site of candidates) {
    if (sites.length === count) break;
    if ((await client.hover(site.file, site.parameterOffset))?.includes('→')) sites.push(site);
  }
  return sites;
}

export interface TimedEdit { readonly milliseconds: number; readonly change: ChangeCounts }

/**
 * Makes an edit and takes it back, timing each from the change to a hover that answers for the new text from the whole program.
 * A hover that the server gave early from one file does not stop the clock.
 */
export async function timeEdit(client: Client, site: EditSite, inserted: string): Promise<TimedEdit[]> {
  const timed = async (end: number, text: string, hovered: number, expected: string): Promise<TimedEdit> => {
    // The change goes out at the next turn of the event loop; until then, it is the client that works on its own copy.
    client.splice(site.file, site.offset, end, text);
    const started = performance.now();
    let hover = await client.hover(site.file, hovered);
    if (hover?.includes('still being analysed')) hover = await client.settled().then(() => client.hover(site.file, hovered));
    const milliseconds = performance.now() - started;
    if (!hover?.includes(expected)) throw new Error(`No fresh hover on ${expected} at offset ${hovered} of ${site.file}: ${hover}`);
    return { milliseconds, change: (await client.settled()).lastChange };
  };
  return [
    await timed(site.offset, inserted, site.offset + inserted.indexOf('bench_copy'), 'bench_copy'),
    await timed(site.offset + inserted.length, '', site.parameterOffset, site.parameter),
  ];
}
