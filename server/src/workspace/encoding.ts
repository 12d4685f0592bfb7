// Bytes to text, as an editor would show them: UTF-8, UTF-16 with or without a byte-order mark, else Windows-1252.
import { isUtf8 } from 'node:buffer';

/** Enough to tell text from binary data, and UTF-16 from both. */
const SNIFFED_BYTES = 4096;

function utf16Order(bytes: Buffer): 'le' | 'be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'be';
  // C is mostly ASCII, so without a mark the high byte of most units is zero.
  const units = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let [little, big] = [0, 0];
  for (let unit = 0; unit < units; unit++) {
    const [first, second] = [bytes[2 * unit], bytes[2 * unit + 1]];
    if (first !== 0 && second === 0) little++;
    if (first === 0 && second !== 0) big++;
  }
  if (2 * little > units) return 'le';
  return 2 * big > units ? 'be' : undefined;
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (!order) return isUtf8(bytes) ? bytes.toString('utf8') : new TextDecoder('windows-1252').decode(bytes);
  const units = bytes.subarray(0, bytes.length & ~1);
  return (order === 'le' ? units : Buffer.from(units).swap16()).toString('utf16le');
}

/** The text without its byte-order mark; undefined for binary data. */
export function decodeText(bytes: Buffer): string | undefined {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const text = decode(marked ? bytes.subarray(3) : bytes);
  if (text.slice(0, SNIFFED_BYTES).includes('\0')) return undefined;
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}
