// Writes a program tree as C files: only what `main` can reach, each file with the headers, types and prototypes that it needs.
import { probeLine, type Subject } from '../subject';
import { PREAMBLE, SORTS } from './sorts';
import { isNode, type Entity, type Node, type ProgramTree } from './tree';

/** Whether an operator can be applied to `text` without parentheses. */
function isPostfix(text: string): boolean {
  if (/^\w+$/.test(text)) return true;
  let outline = '';
  let depth = 0;
  for (const character of text.replace(/"[^"]*"/g, 's')) {
    if (character === ')' || character === ']') depth--;
    if (depth === 0) outline += character;
    if (character === '(' || character === '[') depth++;
  }
  return /^(\w+(\(\))?|\(\))(\[\]|\.\w+|->\w+)*$/.test(outline);
}

export function textOf(node: Node): string {
  if (node.kind === 'probe') return `${probeText(node)}\n`;
  if (node.kind === 'list') return node.parts.filter(isNode).map(textOf).join('');
  let text = '';
  for (const [index, part] of node.parts.entries()) {
    if (!isNode(part)) {
      text += part;
    } else if (part.kind === 'value' || part.kind === 'place') {
      const inner = textOf(part);
      const next = node.parts[index + 1] ?? '';
      const delimited = /(^|[([]|[,{] |[^=!<>]= |return )$/.test(text.slice(-8)) && typeof next === 'string' && /^($|[)\],;]| }| = )/.test(next);
      // A compound literal's commas would split a macro's argument.
      text += inner.startsWith('{') || (delimited && !inner.includes('){')) || isPostfix(inner) ? inner : `(${inner})`;
    } else {
      text += textOf(part) || (text.endsWith(':\n') ? ';\n' : '');
    }
  }
  return (node.kind === 'statement' || node.kind === 'declaration') && !text.endsWith('\n') ? `${text}\n` : text;
}

function probeText(node: Node): string {
  const texts = (shape: string) => [...new Set(node.parts.filter(isNode).filter((part) => SORTS[part.sort!].shape === shape).map(textOf))];
  const pointers = texts('pointer');
  const statement = node.spoken && pointers.length > 0 ? pointers.map((pointer) => `(void)(${pointer});`).join(' ') : ';';
  return probeLine(statement, pointers, texts('number'));
}

function indent(text: string): string {
  let depth = 0;
  return text.split('\n').map((line) => {
    if (line.startsWith('}')) depth--;
    const indented = '  '.repeat(Math.max(depth, 0)) + line;
    if (line.endsWith('{')) depth++;
    return indented;
  }).join('\n');
}

export interface Reached {
  readonly text: string;
  readonly uses: readonly Entity[];
}

/** The entities that `main` names, directly or not. */
export function reachable(tree: ProgramTree): Map<Entity, Reached> {
  const keyOf = (name: string, file?: number) => `${name}@${file ?? ''}`;
  const byKey = new Map(tree.entities.map((entity) => [keyOf(entity.name, entity.external ? undefined : entity.file), entity]));
  const reached = new Map<Entity, Reached>();
  const pending = [byKey.get(keyOf('main'))!];
  for (const entity of pending) {
    if (reached.has(entity)) continue;
    const text = textOf(entity.definition);
    const uses = [...new Set(text.match(/\b[a-z_]\w*/g))].flatMap((name) => byKey.get(keyOf(name, entity.file)) ?? byKey.get(keyOf(name)) ?? []);
    reached.set(entity, { text, uses: uses.filter((used) => used !== entity) });
    pending.push(...uses);
  }
  return reached;
}

const PRELUDE = PREAMBLE.map(([, line]) => line).join('\n');

const isType = (line: string) => !line.startsWith('#');
const TYPES_HEADER = { name: 'types.h', hidden: true, text: `${PRELUDE.split('\n').filter(isType).join('\n')}\n` };

export function render(tree: ProgramTree): Subject {
  const reached = reachable(tree);
  const storage = (entity: Entity) => (entity.external ? '' : 'static ');
  const rendered = tree.files.map((file, index) => {
    const own = tree.entities.filter((entity) => entity.file === index && reached.has(entity));
    const ordered = [...own.filter((entity) => !entity.isFunction), ...own.filter((entity) => entity.isFunction)];
    const undeclared = new Set(ordered.flatMap((entity, position) =>
      reached.get(entity)!.uses.filter((used) => !ordered.slice(0, position).includes(used))));
    const body = [
      ...[...undeclared].map((entity) => `${entity.isFunction || !entity.external ? storage(entity) : 'extern '}${entity.declaration};\n`),
      ...ordered.map((entity) => storage(entity) + indent(reached.get(entity)!.text)),
    ].join('');
    const needed = PREAMBLE.filter(([mention]) => mention.test(body)).map(([, line]) => line);
    const preamble = (tree.typesHidden && body ? [...needed.filter((line) => !isType(line)), '#include "types.h"'] : needed)
      .flatMap((lines) => lines.split('\n'));
    const names = (external: boolean) => own.filter((entity) => entity.external === external).map((entity) => entity.name);
    const merging = { preambleLines: preamble.length, externals: names(true), statics: names(false) };
    return { file: { ...file, text: [...preamble, body].join('\n') }, merging };
  }).filter(({ file }) => file.text !== '');
  return {
    name: tree.name,
    settings: tree.settings,
    files: [...rendered.map(({ file }) => file), ...(tree.typesHidden ? [TYPES_HEADER] : [])],
    merging: { prelude: PRELUDE, files: rendered.map(({ merging }) => merging) },
  };
}
