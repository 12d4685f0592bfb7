import assert from 'node:assert/strict';
import path from 'node:path';
import { Host } from '../../server/src/workspace/host';
import { installationAt } from '../../server/src/workspace/installation';
import { uriOfPath } from '../../server/src/workspace/paths';
import { COMMAND } from '../support/client';
import { scratch } from '../support/scratch';

const installation = installationAt(path.dirname(COMMAND));
const PROGRAM = 'int pair(int *p, int *q) {\n  return *p + *q;\n}\nint main(void) { int x = 0, y = 0; return pair(&x, &y); }\n';

/** The real worker, except that it meets `fate` when the text of fatal.c is first searched. */
function doomedWorker(fate) {
  const script = `
    const { workerData: { memory } } = require('node:worker_threads');
    const activity = () => Buffer.from(memory, 8, new Int32Array(memory)[1]).toString();
    const { charCodeAt, indexOf } = String.prototype;
    String.prototype.charCodeAt = function (index) {
      if (index === 0 && indexOf.call(this, '/* fatal */') === 0 && activity().includes('fatal.c')) { ${fate} }
      return charCodeAt.call(this, index);
    };
    require(${JSON.stringify(installation.worker)});`;
  return path.join(scratch({ 'worker.js': script }), 'worker.js');
}

describe('recovery', () => {
  const fates = {
    'runs out of memory': ['for (const heap = []; ; ) heap.push(new Array(1e5).fill(0));', /too much time or memory/],
    'hangs': ['for (;;);', /too much time or memory/],
    'throws': ['throw new Error("out of luck");', /internal error: out of luck/],
  };
  for (const [name, [fate, reason]] of Object.entries(fates)) {
    it(`leaves out a file on which the worker ${name}, keeps unsaved text, and assumes the worst of the file`, async () => {
      const root = scratch({ 'main.c': '', 'fatal.c': '/* fatal */ int x;\n' });
      const limits = { stackSizeMb: 8, maxOldGenerationSizeMb: 96, maxYoungGenerationSizeMb: 12, hangSeconds: name === 'hangs' ? 3 : 60 };
      const host = new Host({ ...installation, worker: doomedWorker(fate) }, 'editor', limits);
      try {
        const uri = uriOfPath(`${root}/main.c`);
        host.change({ kind: 'configure', configuration: { folders: [{ path: root }] } });
        host.change({ kind: 'open', uri, text: '' });
        host.change({ kind: 'edit', uri, changes: [{ text: PROGRAM }] });
        const relate = () => host.request('relate', { textDocument: { uri }, position: { line: 1, character: 2 }, left: 'p', right: 'q' });
        const { functions, skipped } = await host.request('settle', null);
        assert.deepEqual([functions, skipped.map((item) => item.name)], [2, ['fatal.c']]);
        assert.match(skipped[0].reason, reason);
        const { verdict, caveats } = await relate();
        assert.equal(verdict, 'may');
        assert.match(caveats[0], /fatal\.c was left out/);

        host.change({ kind: 'open', uri: uriOfPath(`${root}/fatal.c`), text: 'int x;\n' });
        assert.equal((await relate()).verdict, 'no');
      } finally {
        host.stop();
      }
    });
  }

  it('names the cause when no worker can start', async () => {
    const host = new Host({ ...installation, worker: path.join(scratch(), 'missing.js') }, 'command');
    await assert.rejects(host.request('settle', null), /The analysis stopped: Cannot find module/);
  });
});
