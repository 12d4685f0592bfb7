// Time and graph sizes on later versions of the programs in Schmidt's thesis, with and without call-path sensitivity.
import { Requests, type StatisticsResult } from '../shared/protocol';
import { corpusProgram } from './corpus';
import { coldStart, compilerMilliseconds, duration, markdownTable, note, times, whole } from './measure';

const PROGRAMS = ['ncompress', 'bc', 'flex', 'patch', 'diffutils', 'bison'] as const;

export async function thesis(): Promise<string> {
  const rows = [[
    'Program', 'Lines', 'Functions', 'gcc', 'Call paths',
    'Cold start', 'Against gcc', 'Graphs', 'Interface nodes', 'Linked nodes', 'Linked edges',
  ]];
  for (const name of PROGRAMS) {
    note(name);
    const subject = corpusProgram(name);
    const baseline = compilerMilliseconds(subject);
    for (const callPathSensitive of [true, false]) {
      const { client, milliseconds } = await coldStart(subject, { callPathSensitive });
      const { lines, functions, sizes, milliseconds: phases } = await client.request<StatisticsResult>(Requests.statistics, {});
      await client.stop();
      rows.push([
        ...(callPathSensitive ? [name, whole(lines), whole(functions), duration(baseline), 'apart'] : ['', '', '', '', 'merged']),
        duration(milliseconds), times(milliseconds / baseline), duration(phases.link),
        whole(sizes.interfaceNodes), whole(sizes.linkedNodes), whole(sizes.linkedEdges),
      ]);
    }
  }
  return markdownTable(rows);
}
