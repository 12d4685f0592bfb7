// `// aliaslens-ignore RULE`: finding the comment, and the edit that adds it.
import type { SourceRange } from '../c/source';
import type { RuleName } from './rules';
import type { Fix } from './warning';

const COMMENT = /(?:\/\/|\/\*)\s*aliaslens-ignore((?:[ \t,]+[a-z-]+)+)/g;

/** The comment stands on one of the warning's lines, or alone on the line above them; several such lines may be stacked. */
export function isSuppressed(text: string, { start, end }: SourceRange, rule: RuleName): boolean {
  let from = lineStart(text, start);
  while (from > 0) {
    const above = lineStart(text, from - 1);
    if (!/^\s*(\/\/|\/\*)\s*aliaslens-ignore/.test(text.slice(above, from))) break;
    from = above;
  }
  const lineEnd = text.indexOf('\n', end);
  const comments = text.slice(from, lineEnd < 0 ? text.length : lineEnd).matchAll(COMMENT);
  return [...comments].some(([, names]) => names.split(/[ \t,]+/).includes(rule));
}

/** Undefined inside a line that a backslash continues, where a new line would change the code. */
export function suppressionFix(text: string, { file, start }: SourceRange, rule: RuleName): Fix | undefined {
  const at = lineStart(text, start);
  const before = text.slice(Math.max(0, at - 3), at);
  if (/\\\r?\n$/.test(before)) return undefined;
  const line = text.slice(at, start);
  const indentation = /^[ \t]*/.exec(line)![0];
  const newline = text[text.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
  // Before C99 `//` is no comment, so follow the file.
  const comment = text.includes('/*') && !/(^|\s)\/\//.test(text) ? `/* aliaslens-ignore ${rule} */` : `// aliaslens-ignore ${rule}`;
  return { kind: 'suppress', title: `Suppress ${rule} here`, range: { file, start: at, end: at }, text: indentation + comment + newline };
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}
