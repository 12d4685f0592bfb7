import assert from 'node:assert/strict';
import fc from 'fast-check';
import { add, covers, footprint, join, multiples, offsetsOf, overlap, place, spread } from '../../server/src/graph/offsets';

const WINDOW = Array.from({ length: 401 }, (_, index) => index - 200);
const members = ({ offset, stride, low, high }) => WINDOW.filter((n) => n >= low && n <= high && (stride === 0 ? n === offset : (n - offset) % stride === 0));
const bytesOf = (offsets, width) => new Set(members(offsets).flatMap((start) => Array.from({ length: width }, (_, index) => start + index)));
const small = fc.integer({ min: -20, max: 20 });
const width = fc.integer({ min: 1, max: 9 });
const offsets = fc.oneof(
  fc.tuple(small, fc.nat(12)).map(([offset, stride]) => offsetsOf(offset, stride)),
  fc.tuple(small, fc.integer({ min: 1, max: 12 }), fc.nat(4)).map(([offset, stride, count]) => add(offsetsOf(offset), multiples(stride, stride * count))),
);
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns: 500 });

describe('offsets', () => {
  it('joins to a set that holds both', () => holds(offsets, offsets, fc.boolean(), (a, b, widen) => {
    const both = new Set(members(join(a, b, widen)));
    assert.ok([...members(a), ...members(b)].every((n) => both.has(n)));
  }));

  it('adds to a set that holds every sum', () => holds(offsets, offsets, (a, b) => {
    const sums = new Set(members(add(a, b)));
    const near = (set) => members(set).filter((n) => Math.abs(n) < 40);
    assert.ok(near(a).every((x) => near(b).every((y) => sums.has(x + y))));
  }));

  it('finds every overlap, also after both sides are folded', () => holds(offsets, width, offsets, width, fc.nat(16), (a, aWidth, b, bWidth, stride) => {
    const theirs = bytesOf(b, bWidth);
    fc.pre([...bytesOf(a, aWidth)].some((byte) => theirs.has(byte)));
    assert.ok(overlap(place(footprint(a, aWidth), 3, stride), place(footprint(b, bWidth), 3 + stride, stride)));
  }));

  it('spreads bytes over every offset', () => holds(offsets, width, offsets, (a, aWidth, by) => {
    const moved = spread(footprint(a, aWidth), by);
    const near = (numbers) => [...numbers].filter((n) => Math.abs(n) < 30);
    assert.ok(near(bytesOf(a, aWidth)).every((byte) => near(members(by)).every((n) => overlap(moved, footprint(offsetsOf(byte + n), 1)))));
  }));

  it('covers only what it holds', () => holds(offsets, width, offsets, width, (a, aWidth, b, bWidth) => {
    const own = bytesOf(a, aWidth);
    assert.ok(!covers(footprint(a, aWidth), footprint(b, bWidth)) || [...bytesOf(b, bWidth)].every((byte) => own.has(byte) || Math.abs(byte) > 150));
  }));

  it('keeps the fields of an array of records apart', () => {
    assert.equal(overlap(footprint(offsetsOf(0, 16), 8), footprint(offsetsOf(8, 16), 8)), false);
  });
});
