// The commands' results as text for a terminal.
import type {
  Alias, AliasesResult, FileProblem, Location, RelateResult, SkippedFunction, StateResult, StatisticsResult, Step,
} from '../../../shared/protocol';
import type { FileStore } from '../workspace/file-store';
import { pathOfUri } from '../workspace/paths';
import type { Finding, Survey } from '../workspace/reports';
import { ALIAS_HEADINGS, counted, describeDistance } from '../workspace/wording';
import { colors, fileName, placeName, printable } from './terminal';

/** A longer source line is shown around the place only. */
const MAX_EXCERPT = 160;
/** One long expression does not push every other row's remarks off the screen. */
const MAX_PADDING = 40;
/** In a large program they number thousands, and would scroll the traced ones away. */
const MAX_UNTRACED = 20;

const SEVERITY_COLORS = { error: colors.red, warning: colors.magenta, information: colors.cyan, hint: colors.cyan };
const PHASES = {
  scan: 'finding files',
  frontEnd: 'preprocessing and parsing',
  models: 'reading library models',
  link: 'building and linking graphs',
};

function table(rows: readonly (readonly string[])[], indent = '  '): string[] {
  const widths = rows[0]?.map((_, column) => rows.reduce((widest, row) => Math.max(widest, Math.min(MAX_PADDING, row[column].length)), 0));
  return rows.map((row) => indent + row.map((cell, column) => printable(cell).padEnd(widths[column])).join('  ').trimEnd());
}

const section = (heading: string, lines: readonly string[]): string[] => (lines.length > 0 ? ['', colors.bold(heading), ...lines] : []);
const caveatLines = (caveats: readonly string[]): string[] => section('Caveats', caveats.map((caveat) => `  ${colors.yellow(printable(caveat))}`));

export function aliasesText({ declaration, pointsTo, aliases, caveats }: AliasesResult): string {
  const remark = ({ distance, kind, condition, access }: Alias) =>
    [kind === 'same-object' && distance && describeDistance(distance), condition && `when ${condition}`, access].filter(Boolean).join(', ');
  const untraced = aliases.filter((alias) => !alias.traced);
  const rows = (chosen: Alias[]) => table(chosen.map((alias) => [alias.expression, placeName(alias.location), remark(alias)]));
  return [
    colors.bold(printable(declaration)),
    ...section('Points to', table(pointsTo.map(({ label, location }) => [label, location ? placeName(location) : '']))),
    ...Object.entries(ALIAS_HEADINGS).flatMap(([kind, heading]) =>
      section(heading, rows(aliases.filter((alias) => alias.traced && alias.kind === kind)))),
    ...section('Could not be ruled out', rows(untraced.slice(0, MAX_UNTRACED))),
    ...(untraced.length > MAX_UNTRACED ? [`  and ${counted(untraced.length - MAX_UNTRACED, 'other')}, which --format json lists`] : []),
    ...(aliases.length === 0 ? ['', 'No aliases.'] : []),
    ...caveatLines(caveats),
  ].join('\n');
}

export function relateText({ verdict, condition, trail, caveats }: RelateResult, left: string, right: string): string {
  const color = { must: colors.red, may: colors.yellow, no: colors.green }[verdict];
  const claim = { must: 'hold the same address', may: 'may overlap', no: 'never overlap' }[verdict];
  return [
    `${colors.bold(color(verdict))}: ${printable(`${left} and ${right} ${claim}${condition ? ` when ${condition}` : ''}`)}`,
    ...section('Why', table(trail.map(({ location, message }) => [placeName(location), message]))),
    ...caveatLines(caveats),
  ].join('\n');
}

export function stateText({ contexts, exact }: StateResult): string {
  if (contexts.length === 0) return 'No run reaches this point.';
  const blocks = contexts.map(({ condition, values }) => [
    colors.bold(printable(['', '1', 'true'].includes(condition) ? 'always' : `when ${condition}`)),
    ...table(Object.entries(values).map(([expression, value]) => [expression, `= ${value}`])),
  ].join('\n'));
  return [...blocks, ...(exact ? [] : [colors.yellow('Not exact: some values or paths are approximated.')])].join('\n\n');
}

function excerpt({ uri, range: { start, end } }: Location, files: FileStore): string[] {
  const whole = files.line(pathOfUri(uri)!, start.line);
  const from = whole.length > MAX_EXCERPT ? Math.max(0, start.character - MAX_EXCERPT / 2) : 0;
  const line = printable(whole.slice(from, from + MAX_EXCERPT));
  const marked = line.slice(start.character - from, end.line === start.line ? end.character - from : undefined);
  const margin = String(start.line + 1).padStart(5);
  const underline = colors.green(`^${'~'.repeat(Math.max(0, marked.length - 1))}`);
  return [`${margin} | ${line}`, `${' '.repeat(margin.length)} | ${line.slice(0, start.character - from).replace(/[^\t]/gu, ' ')}${underline}`];
}

export function findingsText(findings: readonly Finding[], files: FileStore): string {
  const entry = ({ location, message }: Step, label: string, suffix = '') =>
    [`${colors.bold(`${placeName(location)}:`)} ${colors.bold(label)} ${printable(message)}${suffix}`, ...excerpt(location, files)];
  return findings.map((finding) => {
    const color = SEVERITY_COLORS[finding.severity];
    const notes = finding.trail.flatMap((step) => entry(step, colors.cyan('note:')));
    return [...entry(finding, color(`${finding.severity}:`), ` [${color(finding.rule)}]`), ...notes].join('\n');
  }).join('\n\n');
}

export const skippedText = ({ name, location, reason }: SkippedFunction): string =>
  `${placeName(location)}: ${printable(`${name} was not analysed: ${reason}`)}`;

export function problemText({ kind, message, location, includePath }: FileProblem): string {
  const fix = includePath === undefined ? '' : ` (try -I ${fileName(includePath) || '.'})`;
  return `${location && kind !== 'configuration' ? `${placeName(location)}: ` : ''}${printable(message + fix)}`;
}

export const surveyText = ({ files, functions }: Survey): string => `${counted(functions, 'function')} in ${counted(files, 'file')}`;

export function statisticsText(statistics: StatisticsResult): string {
  const figures = (entries: [string, number][], unit = '') => {
    const width = Math.max(...entries.map(([, value]) => value.toLocaleString('en').length));
    return table(entries.map(([name, value]) => [name, value.toLocaleString('en').padStart(width) + unit]));
  };
  const inWords = (name: string) => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const { lines, sizes, milliseconds, skipped, problems } = statistics;
  return [
    `${surveyText(statistics)}, ${counted(lines, 'line')}; ${skipped.length} skipped`,
    ...section('Time', figures(Object.entries(PHASES).map(([phase, name]) => [name, Math.round(milliseconds[phase as keyof typeof PHASES])]), ' ms')),
    ...section('Sizes', figures(Object.entries(sizes).map(([name, value]) => [inWords(name), value]))),
    ...section('Skipped', skipped.map((item) => `  ${skippedText(item)}`)),
    ...section('Problems', problems.map((problem) => `  ${problemText(problem)}`)),
  ].join('\n');
}
