// The two forms that a hover takes. Whatever comes from the user's source goes through `text` or `code`, and stays text.
import type { Location } from '../../../shared/protocol';

export interface Markup {
  readonly kind: 'markdown' | 'plaintext';
  readonly lineBreak: string;
  text(text: string): string;
  code(text: string): string;
  strong(markup: string): string;
  link(markup: string, target: Location | undefined): string;
}

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Parentheses would end a link's target. */
export const linkTarget = (uri: string): string =>
  uri.replace(/[()<>\s\\]/g, (character) => `%${Buffer.from(character).toString('hex').toUpperCase()}`);

export const MARKDOWN: Markup = {
  kind: 'markdown',
  lineBreak: '  \n',
  // An underscore inside a word is no emphasis; a colon before slashes, or a dot after www, would make a link.
  text: (text) => oneLine(text).replace(/[\\`*[\]<>&~|$@]|(?<![a-z0-9])_|_(?![a-z0-9])|:(?=\/\/)|(?<=www)\.|(?<=\])\(|^[#+=-]/gi, '\\$&'),
  code(text) {
    // Renderers disagree on code inside a link's label, so nothing in it may look like the start of a target.
    const content = oneLine(text).replaceAll('](', '] (');
    const fence = '`'.repeat(Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length)) + 1);
    return fence.length > 1 ? `${fence} ${content} ${fence}` : `${fence}${content}${fence}`;
  },
  strong: (markup) => `**${markup}**`,
  link(markup, target) {
    if (!target || !/^(file|untitled):/i.test(target.uri)) return markup;
    return `[${markup}](${linkTarget(target.uri)}#L${target.range.start.line + 1},${target.range.start.character + 1})`;
  },
};

export const PLAIN_TEXT: Markup = {
  kind: 'plaintext',
  lineBreak: '\n',
  text: oneLine,
  code: oneLine,
  strong: (markup) => `${markup}:`,
  link: (markup) => markup,
};
