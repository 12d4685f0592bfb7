// Turns the server's answers into the rows of a tree. Plain data, with no editor API, so that it is tested without one.
import type { Alias, AliasesResult, Location, RelateResult, StateResult, Step } from '../../shared/protocol';

export interface Row {
  readonly label: string;
  readonly description?: string;
  /** A codicon's name. */
  readonly icon?: string;
  readonly colour?: string;
  readonly location?: Location;
  readonly children?: readonly Row[];
  readonly collapsed?: boolean;
  /** On a search result: what "Why?" explains. */
  readonly finding?: Finding;
}

export interface Finding { readonly subject: AliasesResult; readonly alias: Alias }
export type NameFile = (uri: string) => string;

/** A group with more results than fill the side bar starts folded, so that the next group stays in sight. */
const MAX_OPEN_RESULTS = 40;

export const KINDS = {
  'must': { title: 'Must alias', verb: 'must alias', icon: 'circle-filled', colour: 'aliaslens.mustAlias' },
  'may': { title: 'May alias', verb: 'may alias', icon: 'circle-outline', colour: 'aliaslens.mayAlias' },
  'same-object': { title: 'Same object', verb: 'points into the same object as', icon: 'symbol-array', colour: 'aliaslens.sameObject' },
  'untraced': { title: 'Not ruled out', verb: 'could not be told apart from', icon: 'question', colour: 'descriptionForeground' },
} as const;
export type Kind = keyof typeof KINDS;

const ACCESS_ICONS = { read: 'eye', write: 'edit', free: 'trash', none: 'symbol-variable' } as const;

export function kindOf(alias: Alias): Kind {
  return alias.traced || alias.kind === 'must' ? alias.kind : 'untraced';
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? one : many}`;
}

export function placeName(location: Location, nameFile: NameFile): string {
  return `${nameFile(location.uri)}:${location.range.start.line + 1}`;
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups];
}

const joined = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' · ');
const when = (condition?: string): string | undefined => condition && `when ${condition}`;
const distanceOf = ({ distance }: Alias): string | undefined =>
  (distance ? `${count(Math.abs(distance), 'byte')} ${distance < 0 ? 'before' : 'after'}` : undefined);

function caveatRows(caveats: readonly string[]): Row[] {
  return caveats.map((label) => ({ label, icon: 'warning', colour: 'list.warningForeground' }));
}

function stepRows(trail: readonly Step[], nameFile: NameFile): Row[] {
  return trail.map(({ message, location }) => ({ label: message, description: placeName(location, nameFile), icon: 'arrow-small-right', location }));
}

function resultRow(subject: AliasesResult, alias: Alias): Row {
  return {
    label: alias.expression,
    description: joined(`line ${alias.location.range.start.line + 1}`, alias.access, distanceOf(alias), when(alias.condition)),
    icon: ACCESS_ICONS[alias.access ?? 'none'],
    colour: alias.access === 'free' ? 'list.errorForeground' : undefined,
    location: alias.location,
    finding: { subject, alias },
  };
}

/** Find All Aliases: by kind, then file, then function, in source order. The searched file `home` and its nearest function come first. */
export function searchRows(subject: AliasesResult, home: string, nameFile: NameFile): Row[] {
  const distance = ({ location }: Alias): number => Math.abs(location.range.start.line - subject.range.start.line);
  const nearest = subject.aliases.filter(({ location }) => location.uri === home).sort((a, b) => distance(a) - distance(b)).at(0);
  const rank = (alias: Alias): number => (alias.location.uri !== home ? 2 : alias.function === nearest?.function ? 0 : 1);
  const bySource = (a: Location, b: Location): number =>
    a.uri.localeCompare(b.uri) || a.range.start.line - b.range.start.line || a.range.start.character - b.range.start.character;
  const inOrder = subject.aliases.toSorted((a, b) => rank(a) - rank(b) || bySource(a.location, b.location));
  const functions = (aliases: Alias[]): Row[] => groupBy(aliases, (alias) => alias.function ?? '').flatMap(([name, own]): Row[] => {
    const children = own.map((alias) => resultRow(subject, alias));
    const collapsed = (rank(own[0]) === 0 ? own : aliases).length > MAX_OPEN_RESULTS;
    return name === '' ? children : [{ label: name, description: `${own.length}`, icon: 'symbol-function', children, collapsed }];
  });
  const files = (aliases: Alias[]): Row[] => groupBy(aliases, (alias) => alias.location.uri).map(([uri, own]) => ({
    label: nameFile(uri), description: `${own.length}`, icon: 'file-code', children: functions(own),
    collapsed: uri !== home && aliases.length > MAX_OPEN_RESULTS,
  }));
  const kinds = Object.entries(KINDS).flatMap(([kind, { title, icon, colour }]): Row[] => {
    const own = inOrder.filter((alias) => kindOf(alias) === kind);
    if (own.length === 0) return [];
    return [{ label: title, description: `${own.length}`, icon, colour, children: files(own), collapsed: kind === 'untraced' }];
  });
  return [...kinds, ...caveatRows(subject.caveats)];
}

export function searchSummary({ expression, aliases }: AliasesResult): string {
  if (aliases.length === 0) return `Found no other name for what ${expression} points to.`;
  const untraced = aliases.filter((alias) => kindOf(alias) === 'untraced').length;
  const files = new Set(aliases.map((alias) => alias.location.uri)).size;
  const rest = untraced === 0 ? '' : ` and ${untraced.toLocaleString('en')} not ruled out`;
  return `${expression}: ${count(aliases.length - untraced, 'alias', 'aliases')}${rest} in ${count(files, 'file')}`;
}

export function findingRow({ subject, alias }: Finding, nameFile: NameFile): Row {
  const kind = kindOf(alias);
  const { verb, icon, colour } = KINDS[kind];
  const steps = stepRows(alias.trail ?? [], nameFile);
  const noTrail = kind === 'untraced'
    ? 'No chain of assignments links them, but the analysis cannot keep their storage apart.'
    : 'No assignment or call lies between them.';
  return {
    label: `${alias.expression} ${verb} ${subject.expression}`,
    description: joined(distanceOf(alias), when(alias.condition), placeName(alias.location, nameFile)),
    icon,
    colour,
    location: alias.location,
    children: steps.length > 0 ? steps : [{ label: noTrail, icon: 'info' }],
  };
}

/** Why? on a pointer: the trail of each expression that aliases it, once, and then where it points. */
export function whyRows(subject: AliasesResult, nameFile: NameFile): Row[] {
  const distinct = groupBy(subject.aliases, (alias) => `${kindOf(alias)} ${alias.expression}`).map(([, [alias]]) => ({ subject, alias }));
  const ofKind = (kind: Kind): Finding[] => distinct.filter(({ alias }) => kindOf(alias) === kind);
  const traced = (['must', 'may', 'same-object'] as const).flatMap(ofKind).map((finding) => findingRow(finding, nameFile));
  const untraced = ofKind('untraced').map((finding) => ({ ...findingRow(finding, nameFile), children: undefined }));
  const targets = subject.pointsTo.map(({ label, location }) => ({ label, location, icon: 'target' }));
  const folded = (label: string, icon: string, children: Row[]): Row[] =>
    (children.length === 0 ? [] : [{ label, description: `${children.length}`, icon, children, collapsed: traced.length > 0 }]);
  return [
    ...traced,
    ...folded(`${subject.expression} points to`, 'target', targets),
    ...folded('Not ruled out, though no assignments link them', KINDS.untraced.icon, untraced),
    ...caveatRows(subject.caveats),
  ];
}

export function relationRows(left: string, right: string, relation: RelateResult, nameFile: NameFile): Row[] {
  const { verdict, condition, caller, trail, caveats } = relation;
  const { verb, icon, colour } = verdict === 'no' ? { verb: 'do not alias', icon: 'circle-slash', colour: undefined } : KINDS[verdict];
  const label = `${left} and ${right} ${verb}`;
  return [{ label, description: when(condition), icon, colour, location: caller, children: stepRows(trail, nameFile) }, ...caveatRows(caveats)];
}

export function stateRows({ contexts, exact }: StateResult): Row[] {
  if (contexts.length === 0) return [{ label: 'No run reaches this point.', icon: 'circle-slash' }];
  const rows = contexts.map(({ condition, values }) => {
    // `n = n` takes a row to say nothing.
    const unchanged = Object.keys(values).filter((expression) => values[expression] === expression);
    const children: Row[] = Object.entries(values).filter(([expression, value]) => value !== expression)
      .map(([expression, value]) => ({ label: `${expression} = ${value}`, icon: 'symbol-variable' }));
    if (unchanged.length > 0) children.push({ label: unchanged.join(', '), description: 'no simpler value', icon: 'dash' });
    const anyPath = contexts.length > 1 ? 'on some paths' : 'always';
    return { label: condition === '1' ? anyPath : `when ${condition}`, icon: 'git-branch', children };
  });
  return [...rows, ...caveatRows(exact ? [] : ['Not exact: some values or conditions are approximated.'])];
}
