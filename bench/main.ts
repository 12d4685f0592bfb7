// `npm run bench -- [PART...] [--update-docs]` prints the tables of docs/performance.md as Markdown, and can write them there.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { endurance } from './endurance';
import { latency } from './latency';
import { precision } from './precision';
import { scaling } from './scaling';
import { thesis } from './thesis';

const PAGE = path.resolve(__dirname, '../docs/performance.md');

interface Part { readonly title: string; run(): Promise<string> }

const SECTIONS: Record<string, Part> = {
  latency: { title: 'Lua and SQLite', run: () => latency(['lua5.4', 'sqlite3']) },
  scaling: { title: 'Scaling', run: scaling },
  memory: { title: 'Memory over 5,000 edits', run: endurance },
  thesis: { title: "The thesis's programs", run: thesis },
};
/** The page holds neither the halves of `latency` nor the precision table, which is in docs/symbolic.md. */
const PARTS: Record<string, Part> = {
  ...SECTIONS,
  precision: { title: 'Precision', run: () => precision() },
  lua: { title: 'Lua', run: () => latency(['lua5.4']) },
  sqlite: { title: 'SQLite', run: () => latency(['sqlite3']) },
};

/** Replaces the section with this title, or adds it at the end. */
function updatePage(title: string, section: string): void {
  const pieces = fs.readFileSync(PAGE, 'utf8').split(/^(?=#{2,3} )/m).map((piece) => piece.trimEnd());
  const index = pieces.findIndex((piece) => piece.startsWith(`### ${title}\n`));
  pieces[index < 0 ? pieces.length : index] = section;
  fs.writeFileSync(PAGE, `${pieces.join('\n\n')}\n`);
}

async function main(): Promise<void> {
  const { positionals: chosen, values } = parseArgs({ allowPositionals: true, options: { 'update-docs': { type: 'boolean' } } });
  const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is not a part of the benchmark; the parts are ${Object.keys(PARTS).join(', ')}.`);
  if (process.platform !== 'linux') throw new Error('The benchmark reads memory use from /proc, so it needs Linux.');
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()} with Node.js ${process.versions.node}`;
  for (const name of chosen.length > 0 ? chosen : [...Object.keys(SECTIONS), 'precision']) {
    const { title, run } = PARTS[name];
    const section = `### ${title}\n\n${await run()}\n\nMeasured on ${machine}, at a load average of ${os.loadavg()[0].toFixed(1)}.`;
    console.log(`${section}\n`);
    if (values['update-docs'] && name in SECTIONS) updatePage(title, section);
  }
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
