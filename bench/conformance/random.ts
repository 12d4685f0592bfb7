// Seeded C text for the corners that real programs seldom reach: record layouts, and operators with no parentheses to help.
import type { Target } from '../../server/src/c/source';

function chooser(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (bound: number): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
  return {
    below, one: <T>(choices: readonly T[]): T => choices[below(choices.length)], rarely: (text: string): string => (below(8) === 0 ? text : ''),
  };
}

const INTEGERS = [['char', 8], ['unsigned char', 8], ['short', 16], ['unsigned short', 16], ['int', 32], ['unsigned', 32], ['long', 32],
  ['unsigned long', 32], ['long long', 64], ['unsigned long long', 64]] as const;

export function randomRecords(seed: number, count: number, target: Target): string {
  const { below, one, rarely } = chooser(seed);
  const records: string[] = [];
  let names = 0;
  // Microsoft's compiler has no GNU attributes, and its imitators disagree on what they do to its layout.
  const attributes = (): string =>
    (target === 'LLP64' ? '' : rarely(' __attribute__((packed))') + rarely(` __attribute__((aligned(${1 << below(6)})))`));
  const member = (depth: number): string => {
    const [integer, bits] = one(INTEGERS);
    const kind = below(10);
    if (kind < 3) return `${integer} m${names++} : ${1 + below(bits)}${attributes()};`;
    if (kind === 3) return `${integer} : ${below(2) * below(bits)};`;
    if (kind === 4 && depth < 2) return `${one(['struct', 'union'])} ${body(depth + 1)}${attributes()}${rarely(` m${names++}`)};`;
    const type = kind === 5 && records.length > 0
      ? one(records.slice(0, 20))
      : one([integer, integer, 'float', 'double', 'long double', 'void *', '_Bool']);
    return `${type} m${names++}${rarely(`[${1 + below(3)}]`)}${attributes()};`;
  };
  const body = (depth: number): string => {
    const members = Array.from({ length: below(6) }, () => member(depth));
    members.splice(below(members.length + 1), 0, `char m${names++};`);
    return `{ ${members.join(' ')} }`;
  };
  let text = 'int defined;\n';
  for (let i = 0; i < count; i++) {
    const name = `${below(5) === 0 ? 'union' : 'struct'} r${i}`;
    text += `#pragma pack(${below(4) === 0 ? 1 << below(5) : ''})\n${name} ${body(0)}${attributes()};\n`;
    records.push(name);
  }
  return `${text}#pragma pack()\n`;
}

export function randomExpressions(seed: number, count: number): string {
  const { below, one } = chooser(seed);
  const constants = [
    '0', '1', '7', '255', '3u', '5L', '9ul', '2LL', '0x80000000', '4294967295', '0xffffffffffffffff', "'a'", 'K', 'sizeof(T)', '(K)',
  ];
  const objects = ['a', 'u', 'c', 'l', '(a)', '(p[0])', 'p[1]', 's->n', '(s)->next->h', '(*p)', '(*s).n'];
  const operand = (constant: boolean, depth: number): string => {
    const kind = below(depth > 3 ? 2 : 9);
    if (kind < 2) return one(constant || kind === 0 ? constants : objects);
    if (kind < 4) return `(${sum(constant, depth + 1)})`;
    if (kind === 4) return `${one(['-', '+', '~', '!'])} ${operand(constant, depth + 1)}`;
    if (kind === 5) return `(${one(['T', 'U', '_Bool', one(INTEGERS)[0]])}) ${operand(constant, depth + 1)}`;
    if (kind === 6) return `sizeof ${one(objects)}`;
    const object = one(objects);
    return constant ? one(constants) : one([`${object} ++`, `-- ${object}`, '* p', '* & a', '* (T *) & a',
      `(f)(${sum(false, depth + 1)})`, `(${object} += a)`]);
  };
  const sum = (constant: boolean, depth: number): string => {
    let text = operand(constant, depth);
    for (let terms = below(4); terms > 0; terms--) {
      const operator = one(['+', '-', '*', '&', '|', '^', '&&', '||', '<', '>=', '==', '!=', '/', '%', '>>', '?']);
      if (operator === '?') text += ` ? ${sum(constant, depth + 1)} : ${operand(constant, depth)}`;
      else if (operator === '>>') text += ` >> ${below(8)} & ${operand(constant, depth)}`;
      else text += ` ${operator} ${operator === '/' || operator === '%' ? one(['3', '5u', '-7L']) : operand(constant, depth)}`;
    }
    return text;
  };
  const statements = Array.from({ length: count }, (_, index) => `  l = ${sum(index % 3 === 0, 0)};\n`);
  return 'typedef int T; typedef unsigned short U; enum { K = 6 }; struct s { struct s *next; int n; short h; }; int f(long);\n'
    + `long g(int a, unsigned u, char c, long l, int *p, struct s *s) {\n${statements.join('')}  return l;\n}\n`;
}
