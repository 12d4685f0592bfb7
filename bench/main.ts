// `npm run bench -- [PART...]` prints the tables of docs/performance.md as Markdown. It reads memory from /proc, so it needs Linux.
import os from 'node:os';
import { endurance } from './endurance';
import { latency } from './latency';
import { precision } from './precision';
import { scaling } from './scaling';
import { thesis } from './thesis';

const PARTS: Record<string, { title: string; run(): Promise<string> }> = {
  latency: { title: 'Lua and SQLite', run: () => latency(['lua5.4', 'sqlite3']) },
  scaling: { title: 'Scaling', run: scaling },
  memory: { title: 'Memory over 5,000 edits', run: endurance },
  thesis: { title: "The thesis's programs", run: thesis },
  precision: { title: 'Precision', run: () => precision() },
  lua: { title: 'Lua', run: () => latency(['lua5.4']) },
  sqlite: { title: 'SQLite', run: () => latency(['sqlite3']) },
};
/** `lua` and `sqlite` are the halves of `latency`. */
const BY_DEFAULT = Object.keys(PARTS).filter((name) => name !== 'lua' && name !== 'sqlite');

async function main(chosen: readonly string[]): Promise<void> {
  const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined) throw new Error(`"${unknown}" is not a part of the benchmark; the parts are ${Object.keys(PARTS).join(', ')}.`);
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}`;
  console.log(`Measured on ${machine} with Node.js ${process.versions.node}, at a load average of ${os.loadavg()[0].toFixed(1)}.`);
  for (const name of chosen.length > 0 ? chosen : BY_DEFAULT) console.log(`\n### ${PARTS[name].title}\n\n${await PARTS[name].run()}`);
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
