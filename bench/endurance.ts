// Memory over a long session of edits and hovers on Lua. Every edit is new text, so no cache can be content with old entries.
import { corpusProgram } from './corpus';
import { editSites, EDITS, timeEdit } from './editing';
import { coldStart, duration, markdownTable, median, megabytes, note, whole } from './measure';

const TOTAL_EDITS = 5000;
const WINDOW = 1000;
const SITES = 100;
/** One edit in this many changes an interface. */
const INTERFACE_EVERY = 25;

export async function endurance(): Promise<string> {
  const subject = corpusProgram('lua5.4');
  const { client } = await coldStart(subject);
  for (const { path } of subject.files) client.open(path);
  const sites = await editSites(client, subject, SITES);
  const rows = [['Edits', 'Resident memory: lowest, median', 'Edit to fresh hover, median']];
  for (let done = 0; done < TOTAL_EDITS; done += WINDOW) {
    note(`edits from ${done}`);
    const [memory, latencies]: number[][] = [[], []];
    for (let round = done / 2; round < (done + WINDOW) / 2; round++) {
      const site = sites[round % sites.length];
      const text = EDITS[round % INTERFACE_EVERY === 0 ? 'interface' : 'local'](site.parameter).replaceAll('bench_copy', `bench_copy${round}`);
      latencies.push(...(await timeEdit(client, site, text)).map(({ milliseconds }) => milliseconds));
      memory.push(megabytes(client, 'now'));
    }
    const resident = `${whole(Math.min(...memory))} MB, ${whole(median(memory))} MB`;
    rows.push([`${whole(done + 1)} to ${whole(done + WINDOW)}`, resident, duration(median(latencies))]);
  }
  await client.stop();
  return markdownTable(rows);
}
