// Cuts a failing program down while it keeps failing in the same way. Every cut keeps it well defined: a statement is dropped or
// replaced by its own body, and an expression by a part of the same sort. Cuts are tried in batches, to share the cost of gcc.
import type { Analyser } from './analyser';
import { render, reachable, textOf } from './generator/render';
import { descendants, isNode, type Node, type Part, type ProgramTree } from './generator/tree';
import { check, type Finding } from './judge';
import { DEFAULT_SETTINGS, type Subject } from './subject';

const BATCH = 6;

/** Makes the cut, unless an earlier one has made it pointless, and returns how to take it back. */
type Cut = () => (() => void) | undefined;

function replacing(parent: Node, child: Node, parts: readonly Part[]): Cut {
  return () => {
    const before = parent.parts;
    if (!before.includes(child)) return undefined;
    parent.parts = before.flatMap((part) => (part === child ? parts : [part]));
    return () => void (parent.parts = before);
  };
}

/** A probe can hold one expression several times. */
function unprobing(probe: Node, text: string): Cut {
  return () => {
    const before = probe.parts;
    probe.parts = before.filter(isNode).filter((part) => textOf(part) !== text);
    return () => void (probe.parts = before);
  };
}

const mentions = (text: string, names: readonly string[] = []) => names.some((name) => new RegExp(`\\b${name}\\b`).test(text));

function nodesOf(tree: ProgramTree): Node[] {
  return [...reachable(tree).keys()].flatMap(({ definition }) => [definition, ...descendants(definition)]);
}

/** Statements before their parts, because the larger cut saves more. */
function statementCuts(tree: ProgramTree): Cut[] {
  return nodesOf(tree).filter(({ kind }) => kind === 'list').flatMap((list) => list.parts.filter(isNode).filter(({ kind }) => kind !== 'declaration')
    .reverse().map((statement) => replacing(list, statement, [])));
}

function hoistingCuts(tree: ProgramTree): Cut[] {
  return nodesOf(tree).filter(({ kind }) => kind === 'list').flatMap((list) => list.parts.filter(isNode).flatMap((statement) => {
    const bodies = statement.parts.filter(isNode).filter(({ kind }) => kind === 'list');
    const text = bodies.map(textOf).join('');
    const free = text !== '' && !mentions(text, [...(statement.binds ?? []), 'break', 'continue']) && statement.rule !== undefined;
    return free ? [replacing(list, statement, bodies.flatMap(({ parts }) => parts))] : [];
  }));
}

function expressionCuts(tree: ProgramTree): Cut[] {
  return nodesOf(tree).flatMap((parent) => parent.parts.filter(isNode).flatMap((child) => {
    if (parent.kind === 'probe') return [unprobing(parent, textOf(child))];
    if (child.kind !== 'value') return [];
    const smaller = [...descendants(child)].filter((part) => part.kind === 'value' && part.sort === child.sort && !textOf(part).startsWith('{'));
    const literals = ['int', 'index', 'bit', 'condition'].includes(child.sort!) && !/^\d$/.test(textOf(child)) ? ['0', '1'] : [];
    const constants = literals.map((literal): Node => ({ ...child, parts: [literal], rule: undefined }));
    return [...smaller, ...constants].map((part) => replacing(parent, child, [part]));
  }));
}

function settingCuts(tree: ProgramTree): Cut[] {
  // Hidden code may rely on `callers: any`.
  const keys = ['integersHoldPointers', 'callPathSensitive', 'headers'] as const;
  return keys.filter((key) => tree.settings[key] !== DEFAULT_SETTINGS[key]).map((key) => () => {
    const before = tree.settings;
    tree.settings = { ...before, [key]: DEFAULT_SETTINGS[key] };
    return () => void (tree.settings = before);
  });
}

/** Drops the declarations that nothing names, last first, and returns how to put them back. */
function dropUnused(tree: ProgramTree): () => void {
  const undo: (() => void)[] = [];
  for (const { definition } of tree.entities) {
    let text = textOf(definition);
    for (const list of [...descendants(definition)].filter(({ kind }) => kind === 'list').reverse()) {
      for (const declaration of list.parts.filter(isNode).filter(({ kind }) => kind === 'declaration').reverse()) {
        const rest = text.replace(textOf(declaration), '');
        if (mentions(rest, declaration.binds)) continue;
        undo.unshift(replacing(list, declaration, [])()!);
        text = rest;
      }
    }
  }
  return () => undo.forEach((step) => step());
}

export function shrink(analyser: Analyser, tree: ProgramTree, original: Finding): { subject: Subject; finding: Finding } {
  const sampleApart = original.kind === 'must' || original.source !== 'relate' ? undefined : () => false;
  const options = { sources: original.source ? [original.source] : undefined, sampleApart };
  const same = (findings: readonly Finding[]) => findings.find(({ kind, source }) => kind === original.kind && source === original.source);
  let best = { subject: render(tree), finding: original };

  const trying = (cuts: readonly Cut[]): Subject => {
    const undo = [...cuts.map((cut) => cut()), dropUnused(tree)].reverse();
    const subject = render(tree);
    for (const step of undo) step?.();
    return subject;
  };
  const keep = (cuts: readonly Cut[], subject: Subject, finding: Finding) => {
    for (const cut of cuts) cut();
    best = { subject, finding };
  };
  /** Tries the cuts one by one, then all that worked together; failing that, it keeps the first and retries the rest. */
  const pass = (cutsOf: (tree: ProgramTree) => Cut[]): boolean => {
    const start = best;
    const pending = cutsOf(tree);
    const sameText = (subject: Subject) => JSON.stringify(subject) === JSON.stringify(best.subject);
    while (pending.length > 0) {
      const trials: { cut: Cut; subject: Subject }[] = [];
      while (trials.length < BATCH && pending.length > 0) {
        const cut = pending.shift()!;
        const subject = trying([cut]);
        if (!sameText(subject)) trials.push({ cut, subject });
      }
      const results = check(analyser, trials.map(({ subject }) => subject), options);
      const working = trials.map((trial, index) => ({ ...trial, finding: same(results[index]) })).filter(({ finding }) => finding);
      if (working.length === 0) continue;
      const cuts = working.map(({ cut }) => cut);
      const together = trying(cuts);
      const finding = working.length > 1 ? same(check(analyser, [together], options)[0]) : undefined;
      if (finding) keep(cuts, together, finding);
      else keep([cuts[0]], working[0].subject, working[0].finding!);
      if (!finding) pending.unshift(...cuts.slice(1));
    }
    return best !== start;
  };

  pass(settingCuts);
  while ([statementCuts, hoistingCuts, expressionCuts].map(pass).includes(true));
  return best;
}
