// A program under test, and its one-file text form. A probe is a line `; // probe p; &a // values n; *p`:
// the analysis sees only the statement before the comment, so probing makes nothing escape.

export interface Settings {
  readonly callers: 'workspace' | 'any';
  readonly integersHoldPointers: boolean;
  readonly callPathSensitive: boolean;
  /** Where the analysis finds `<stdlib.h>` and its kin. */
  readonly headers: 'system' | 'fallback';
}

export const DEFAULT_SETTINGS: Settings = { callers: 'workspace', integersHoldPointers: true, callPathSensitive: true, headers: 'system' };

export interface SubjectFile {
  readonly name: string;
  readonly text: string;
  /** Compiled and run, but kept from the analysis: it stands for unknown code. */
  readonly hidden: boolean;
}

export interface Subject {
  readonly name: string;
  readonly files: readonly SubjectFile[];
  readonly settings: Settings;
  /** For a real program: where its headers are, and its command lines as runtime.c takes them. */
  readonly real?: { readonly includePath: string; readonly runs: readonly (readonly string[])[] };
  /** How to compile it in one translation unit with other subjects, which saves most of gcc's time. */
  readonly merging?: {
    /** Stands in for the first `preambleLines` of every file. */
    readonly prelude: string;
    readonly files: readonly { readonly preambleLines: number; readonly externals: readonly string[]; readonly statics: readonly string[] }[];
  };
}

export const isHeader = (name: string) => name.endsWith('.h');

/** Whether the analysis is meant to find some of it missing or unreadable. */
export function isDamaged({ files }: Subject): boolean {
  return files.some(({ name, hidden, text }) => (hidden && isHeader(name)) || text.includes('TYPO'));
}

export interface Probe {
  readonly file: string;
  /** Counted from 0. */
  readonly line: number;
  /** Of the statement before the comment. */
  readonly offset: number;
  readonly statement: string;
  readonly pointers: readonly string[];
  readonly values: readonly string[];
}

const PROBE = /^(\s*)(.*;) \/\/ probe(.*?)(?: \/\/ values(.*))?$/;

export function probeLine(statement: string, pointers: readonly string[], values: readonly string[]): string {
  return `${statement} // probe ${pointers.join('; ')}${values.length > 0 ? ` // values ${values.join('; ')}` : ''}`;
}

export function probesOf(subject: Subject): Probe[] {
  const list = (text = '') => text.split(';').map((item) => item.trim()).filter(Boolean);
  const probes: Probe[] = [];
  for (const file of subject.files.filter(({ hidden }) => !hidden)) {
    let offset = 0;
    for (const [line, text] of file.text.split('\n').entries()) {
      const match = text.includes('// probe') ? PROBE.exec(text) : null;
      if (match) {
        const [, indent, statement, pointers, values] = match;
        probes.push({ file: file.name, line, offset: offset + indent.length, statement, pointers: list(pointers), values: list(values) });
      }
      offset += text.length + 1;
    }
  }
  return probes;
}

/** Files are separated by `//// NAME [hidden]`; `//// settings {JSON}` overrides the defaults. */
export function printSubject(subject: Subject): string {
  const changed = Object.entries(subject.settings).filter(([key, value]) => DEFAULT_SETTINGS[key as keyof Settings] !== value);
  const settings = changed.length > 0 ? `//// settings ${JSON.stringify(Object.fromEntries(changed))}\n` : '';
  return settings + subject.files.map((file) => `//// ${file.name}${file.hidden ? ' hidden' : ''}\n${file.text}`).join('');
}

export function parseSubject(name: string, text: string): Subject {
  const [head, ...sections] = text.split(/^\/\/\/\/ (.*)\n/m);
  const files: SubjectFile[] = [];
  let settings = DEFAULT_SETTINGS;
  for (let index = 0; index < sections.length; index += 2) {
    const [title, ...rest] = sections[index].split(' ');
    if (title === 'settings') settings = { ...settings, ...(JSON.parse(rest.join(' ')) as Partial<Settings>) };
    else files.push({ name: title, text: sections[index + 1], hidden: rest.includes('hidden') });
  }
  return { name, settings, files: files.length > 0 ? files : [{ name: 'main.c', text: head, hidden: false }] };
}
