// Checks `// apart: A, B` and `// overlap: A, B` comments against the graphs alone, before the statement that follows.
import assert from 'node:assert/strict';
import { pointeeSize } from '../../server/src/queries/pointers';
import { positionsAt, readExpression } from '../../server/src/queries/typed';
import { analyse } from '../support/fixture';

export function regionAt(fixture, name, offset, text) {
  const [position] = positionsAt(fixture.program, fixture.path(name), offset);
  const { expression, value } = readExpression(position, text);
  const regions = fixture.program.regions(position.procedure);
  return { procedure: position.procedure, regions, region: regions.valueAt(position.point, value), size: pointeeSize(expression.type) };
}

export function assertMarks(fixture, names) {
  let count = 0;
  for (const name of names) {
    for (const mark of fixture.text(name).matchAll(/\/\/ (apart|overlap): (.*), (.*)/g)) {
      const [left, right] = [mark[2], mark[3]].map((text) => regionAt(fixture, name, mark.index, text));
      const overlap = left.regions.mayOverlap(left.region, left.size, right.region, right.size);
      assert.equal(overlap ? 'overlap' : 'apart', mark[1], `${name}: ${mark[0]}`);
      count++;
    }
  }
  assert.ok(count > 0, 'the text holds no marks');
}

export async function check(sources, settings?) {
  const files = typeof sources === 'string' ? { 'a.c': sources } : sources;
  const fixture = await analyse(files, settings);
  assert.deepEqual(fixture.program.skipped(), []);
  assertMarks(fixture, Object.keys(files));
  return fixture;
}
