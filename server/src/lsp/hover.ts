// Lays out a hover: what the pointer points to, its aliases a line per kind or condition, caveats, and links to commands.
import type { Hover } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { ClientCommands, type Alias, type At, type Location } from '../../../shared/protocol';
import { basename } from '../workspace/paths';
import type { HoverAnswer } from '../workspace/questions';
import { ALIAS_HEADINGS, counted, describeDistance } from '../workspace/wording';
import { linkTarget, type Markup } from './markup';

/** Further caveats are counted; `aliaslens/aliases` has them all. */
const MAX_CAVEATS = 2;
/** Aliases with nothing to add share a line up to about the width of a hover. */
const SHARED_LINE_CHARACTERS = 60;
const INACTIVE = 'Not analysed: #if leaves this code out with the current flags. The "defines" setting or a compile_commands.json changes them.';

type AliasAnswer = Exclude<HoverAnswer, { kind: 'function' | 'inactive' }>;

const place = ({ uri, range }: Location): string => `${basename(URI.parse(uri).path)}:${range.start.line + 1}`;

function headline(answer: AliasAnswer, markup: Markup): string {
  const targets = answer.pointsTo.map(({ label, location }) =>
    markup.text(label) + (location ? ` (${markup.link(markup.text(place(location)), location)})` : ''));
  if (answer.offset) targets.push(`${answer.offset > 0 ? '+' : '−'}${Math.abs(answer.offset)}`);
  if (answer.moreTargets > 0) targets.push(`${answer.moreTargets} more`);
  return markup.code(answer.declaration) + (targets.length > 0 ? ` → ${targets.join(', ')}` : '');
}

function remark({ kind, condition, caller, distance }: Alias, markup: Markup): string {
  const apart = kind === 'same-object' && distance ? ` (${describeDistance(distance)})` : '';
  if (!condition) return apart;
  return `${apart} when ${caller || condition.startsWith('called from ') ? markup.link(markup.text(condition), caller) : markup.code(condition)}`;
}

function aliasLines(answer: AliasAnswer, markup: Markup): string[] {
  const lines: { heading: string; names: string[]; width: number; remark: string }[] = [];
  for (const alias of answer.aliases) {
    const heading = answer.kind === 'pointer' ? ALIAS_HEADINGS[alias.kind] : alias.kind === 'may' ? 'May point here' : 'Points here';
    const added = remark(alias, markup);
    const room = SHARED_LINE_CHARACTERS - alias.expression.length;
    let line = lines.find((other) => other.heading === heading && other.remark === added && other.width <= room);
    if (!line) lines.push((line = { heading, names: [], width: 0, remark: added }));
    line.names.push(markup.link(markup.code(alias.expression), alias.location));
    line.width += alias.expression.length + 2;
  }
  const shown = lines.map((line) => `${markup.strong(line.heading)} ${line.names.join(', ')}${line.remark}`);
  const { moreTraced, untraced } = answer;
  const doubtful = `${shown.length > 0 ? `${untraced} more` : counted(untraced, 'other pointer')} could not be ruled out`;
  const counts = [...(moreTraced > 0 ? [`${moreTraced} more traced`] : []), ...(untraced > 0 ? [doubtful] : [])];
  if (counts.length > 0) shown.push(counts.join('; '));
  return shown.length > 0 ? shown : [answer.kind === 'pointer' ? 'No alias at this point' : 'No pointer in scope points here now'];
}

function caveatLines(caveats: readonly string[], markup: Markup): string[] {
  const hidden = caveats.length - MAX_CAVEATS;
  return caveats.slice(0, MAX_CAVEATS).map((caveat, index) =>
    `⚠ ${markup.text(caveat)}${hidden > 0 && index === MAX_CAVEATS - 1 ? ` (and ${hidden} more)` : ''}`);
}

function summaryLines({ summary }: Extract<HoverAnswer, { kind: 'function' }>, markup: Markup): string[] {
  const lists = { Reads: summary.reads, Writes: summary.writes, Frees: summary.frees, Keeps: summary.keeps, 'May return': summary.returns };
  const lines = [
    ...Object.entries(lists).filter(([, items]) => items.length > 0)
      .map(([heading, items]) => `${markup.strong(heading)} ${items.map(markup.code).join(', ')}`),
    ...summary.unsafeToAlias.map(({ left, right, reason }) =>
      `${markup.strong('Unsafe to alias')} ${markup.code(left)} and ${markup.code(right)}: ${markup.text(reason)}`),
  ];
  if (!summary.complete) return [...lines, 'It also runs code whose effects are not listed'];
  return lines.length > 0 ? lines : ['Reads and writes nothing through pointers'];
}

function commandLine(commands: readonly (readonly [title: string, command: string])[], at: At): string[] {
  const argument = linkTarget(encodeURIComponent(JSON.stringify([at])));
  return [commands.map(([title, command]) => `[${title}](command:${command}?${argument})`).join(' · ')];
}

/** `at`: the place that the links to the client's commands are for; without it there are none. */
export function renderHover(answer: HoverAnswer, markup: Markup, at?: At): Hover {
  const finish = (range: Hover['range'], paragraphs: string[][]): Hover => ({
    range,
    contents: { kind: markup.kind, value: paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join(markup.lineBreak)).join('\n\n') },
  });
  if (answer.kind === 'inactive') return finish(answer.range, [[markup.text(INACTIVE)]]);
  if (answer.kind === 'function') return finish(answer.summary.range.range, [[markup.code(answer.summary.name)], summaryLines(answer, markup)]);
  const commands = [
    ...(answer.aliases.length > 0 ? [['Why?', ClientCommands.why] as const] : []),
    ['Find all aliases', ClientCommands.findAllAliases] as const,
    ['Show graph', ClientCommands.showGraph] as const,
  ];
  const body = [...aliasLines(answer, markup), ...caveatLines(answer.caveats, markup)];
  return finish(answer.range.range, [[headline(answer, markup)], body, at && markup.kind === 'markdown' ? commandLine(commands, at) : []]);
}
