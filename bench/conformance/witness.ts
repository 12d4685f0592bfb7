// Has a compiler check the front end's reading of one unit, in two ways.
// The parse: the unit's tokens, with every expression put in parentheses and every branch in braces as our tree has them,
// must give gcc the same trees as the bare tokens. The types, constants and layouts: see claims.ts.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';
import { Word, wordAt } from '../../server/src/c/parser/words';
import type { PlacedRun } from '../../server/src/c/preprocessor/output';
import { spell } from '../../server/src/c/preprocessor/tokens';
import type { Target, TokenSpan } from '../../server/src/c/source';
import type { Definition, Expression, Statement, TranslationUnit } from '../../server/src/c/syntax';
import { Claims, MARKER_SIZE } from './claims';
import { branchesOf, expressionsOf, subexpressions, substatements } from './tree';

/** A compiler for each target, on an x86-64 machine. Nothing is linked, so no libraries are needed. */
export const COMPILERS: Record<Target, readonly string[]> = {
  LP64: ['gcc'], ILP32: ['gcc', '-m32'], LLP64: ['clang', '--target=x86_64-pc-windows-msvc'],
};

/** One declaration's tokens, with text added around some of them. */
class Draft {
  readonly words: readonly string[];
  private readonly before: string[] = [];
  private readonly after: string[] = [];

  constructor(private readonly placed: PlacedRun) {
    this.words = Array.from(placed.run.tokens, (token) => (spell(token) === '__LINE__' ? '0' : spell(token)));
  }

  source({ first, last }: TokenSpan): string {
    return this.words.slice(first, last + 1).join(' ');
  }

  /** Outer spans must come first. */
  surround({ first, last }: TokenSpan, opening: string, closing: string): void {
    this.before[first] = (this.before[first] ?? '') + opening;
    this.after[last] = closing + (this.after[last] ?? '');
  }

  toString(): string {
    const { packing } = this.placed.run;
    const pragmas: string[] = [];
    for (let i = 0; i < packing.length; i += 2) pragmas[packing[i]] = `\n#pragma pack(${packing[i + 1] || ''})\n`;
    const text = this.words.map((word, at) => `${pragmas[at] ?? ''}${this.before[at] ?? ''}${word}${this.after[at] ?? ''}`).join(' ');
    return packing.length > 0 ? `${text}\n#pragma pack()\n` : `${text}\n`;
  }
}

/** The nodes that the user wrote, one per span: the outermost that is no implicit conversion. */
function written(root: Expression): Expression[] {
  const spans = new Set<string>();
  return [...subexpressions(root)].filter((e) => {
    const span = `${e.first} ${e.last}`;
    const implicit = (e.kind === 'convert' && !e.explicit) || (e.kind === 'address' && e.operand.first === e.first);
    return !implicit && !spans.has(span) && spans.add(span);
  });
}

function bracket(draft: Draft, definition: Definition): number {
  const statements = definition.kind === 'function' ? [...substatements(definition.body)] : [];
  const roots = definition.kind === 'function' ? statements.flatMap(expressionsOf) : definition.initializers.map(({ value }) => value);
  const branches = statements.flatMap(branchesOf).filter(({ first }) => draft.words[first] !== '{' && draft.words[first] !== ';');
  const operations = [...new Set(roots)].flatMap(written).filter((e) => e.first < e.last && e.kind !== 'string');
  const spans = [...branches.map((span) => ({ span, pair: '{}' })), ...operations.map((span) => ({ span, pair: '()' }))];
  for (const { span, pair } of spans.sort((a, b) => b.span.last - b.span.first - (a.span.last - a.span.first))) {
    draft.surround(span, pair[0], pair[1]);
  }
  return spans.length;
}

/** Puts the claims about each statement's expressions where the same names are in scope. */
function claimExpressions(draft: Draft, body: Statement, claims: Claims): void {
  const loopHeads = new Set([...substatements(body)].flatMap((s) => (s.kind === 'for' ? s.init : [])));
  for (const s of substatements(body)) {
    if (loopHeads.has(s) || s.kind === 'unknown' || (s.kind === 'for' && s.init.some(({ kind }) => kind === 'declare'))) continue;
    const text = expressionsOf(s)
      .filter((root) => [...subexpressions(root)].every(({ kind }) => kind !== 'statements'))
      .flatMap(written)
      .filter((e) => !/^(\+\+|--|__real__|__imag__)$/.test(draft.source(e)))
      .map((e) => claims.expression(draft.source(e), e))
      .join('');
    const declaration = s.kind === 'declare' || draft.words[s.first] === 'typedef';
    if (text !== '') draft.surround(s, declaration ? '' : `{${text}`, declaration ? text : '}');
  }
}

function initializerText({ words }: Draft, name: number): string | undefined {
  let start = -1;
  for (let at = name, depth = 0; at < words.length; at++) {
    if (depth <= 0 && (words[at] === ',' || words[at] === ';')) return start < 0 ? undefined : words.slice(start, at).join(' ');
    if (depth <= 0 && words[at] === '=' && start < 0) [start, depth] = [at + 1, 0];
    depth += '([{'.includes(words[at]) ? 1 : ')]}'.includes(words[at]) ? -1 : 0;
  }
  return undefined;
}

function fileScopeNames(runs: readonly PlacedRun[]): Set<string> {
  const names = new Set<string>();
  for (const { run: { tokens, body } } of runs) {
    tokens.subarray(0, body < 0 ? undefined : body).forEach((token, at) => {
      const keyword = at > 0 ? spell(tokens[at - 1]) : '';
      if (wordAt(tokens, at, false) === Word.Name) {
        names.add(/^(struct|union|enum)$/.test(keyword) ? `${keyword} ${spell(token)}` : spell(token));
      }
    });
  }
  return names;
}

/** What the command writes to the file `out`, or undefined after noting its errors. */
function compile(command: readonly string[], text: string, failures: string[]): Buffer | undefined {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aliaslens-witness-'));
  try {
    fs.writeFileSync(path.join(folder, 'unit.i'), text);
    const { status, stderr, error } = spawnSync(command[0], [...command.slice(1), '-w', 'unit.i'],
      { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });
    if (status === 0) return fs.readFileSync(path.join(folder, 'out'), { flag: 'a+' });
    const errors = stderr?.split('\n').filter((line) => /^\S+ (fatal )?error/.test(line)) ?? [];
    failures.push(...(errors.length > 0 ? errors : [`${command[0]} failed: ${error?.message ?? stderr}`]));
    return undefined;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** `runs` are the unit's tokens and `command` is the compiler with its flags. Each failure is one disagreement. */
export function witness(unit: TranslationUnit, runs: readonly PlacedRun[], command: readonly string[]) {
  const failures: string[] = [];
  const claims = new Claims();
  const bracketed = new Map(runs.map((placed) => [placed.run, new Draft(placed)]));
  const claimed = new Map(runs.map((placed) => [placed.run, new Draft(placed)]));
  let brackets = 0;
  let trailer = '';
  for (const { definition, source } of unit.definitions) {
    const { run } = source as PlacedRun;
    brackets += bracket(bracketed.get(run)!, definition);
    if (definition.kind === 'function') claimExpressions(claimed.get(run)!, definition.body, claims);
    const initializer = definition.kind === 'variable' && run.body < 0 && initializerText(claimed.get(run)!, definition.nameToken);
    if (initializer) trailer += claims.variable(definition.symbol.name, definition.symbol.type, initializer, definition.initializers);
  }
  const scope = unit.definitions.at(-1);
  for (const name of scope ? fileScopeNames(runs) : []) {
    // By the end of the file, a name may have become a macro.
    const expanded = (scope!.source as PlacedRun).expand(name, 0);
    if (!('error' in expanded) && Array.from(expanded, spell).join(' ') === name) trailer += claims.name(name, scope!);
  }

  if (command[0] === 'gcc') {
    const [plain, grouped] = [runs.map((placed) => new Draft(placed)), runs.map(({ run }) => bracketed.get(run))]
      .map((drafts) => compile([...command, '-fsyntax-only', '-fdump-tree-original=out'], drafts.join(''), failures))
      .map((dump) => String(dump).split(/\n+/));
    const line = plain.findIndex((text, index) => text !== grouped[index]);
    if (line >= 0) failures.push(`gcc reads \`${plain[line].trim()}\`, but with our brackets \`${grouped[line]?.trim()}\``);
  }
  const object = compile([...command, '-c', '-o', 'out'], runs.map(({ run }) => claimed.get(run)).join('') + trailer, failures);
  for (const { marker, subject, bytes } of object ? claims.images : []) {
    const start = object!.indexOf(marker) + MARKER_SIZE;
    const wrong = bytes.findIndex((byte, i) => byte !== undefined && byte !== object![start + i]);
    if (wrong >= 0) failures.push(`byte ${wrong} of ${subject} is ${object![start + wrong]}, not ${bytes[wrong]}`);
  }
  return { failures, counts: { brackets, ...claims.counts } };
}
