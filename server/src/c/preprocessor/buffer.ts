// A growable list of words in a typed array. Expansion uses a few of them as stacks, so that it allocates next to nothing.
import { STRIDE, type Word, type WordList } from './words';

/** Enough for all but the largest functions. A buffer that grew beyond it is given back. */
const USUAL_CAPACITY = STRIDE << 15;

/** Laid out as a WordList. Positions count numbers, not words. */
export class WordBuffer {
  data = new Int32Array(USUAL_CAPACITY);
  length = 0;

  clear(): void {
    this.length = 0;
    if (this.data.length > USUAL_CAPACITY) this.data = new Int32Array(USUAL_CAPACITY);
  }

  push(word: Word, start: number, end: number): void {
    const at = this.length;
    if (at === this.data.length) this.grow();
    const { data } = this;
    data[at] = word;
    data[at + 1] = start;
    data[at + 2] = end;
    this.length = at + STRIDE;
  }

  pushList(list: WordList): void {
    for (let i = 0; i < list.length; i += STRIDE) this.push(list[i], list[i + 1], list[i + 2]);
  }

  /** Removes the words from `from` on, and gives them. */
  takeFrom(from: number): WordList {
    const list: WordList = [];
    for (let i = from; i < this.length; i++) list.push(this.data[i]);
    this.length = from;
    return list;
  }

  remove(at: number): void {
    this.data.copyWithin(at, at + STRIDE, this.length);
    this.length -= STRIDE;
  }

  private grow(): void {
    const { data } = this;
    (this.data = new Int32Array(2 * data.length)).set(data);
  }
}
