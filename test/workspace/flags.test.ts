import assert from 'node:assert/strict';
import path from 'node:path';
import { decodeText } from '../../server/src/workspace/encoding';
import { commandStyle, parseFlags, splitCommand } from '../../server/src/workspace/flags';
import { nearest, resolvePath } from '../../server/src/workspace/paths';
import { readSettings, combineSettings } from '../../shared/settings';

const parse = (command, files = {}) => parseFlags(splitCommand(command, commandStyle(command, '/b')), '/b', { read: (name) => files[name] });
const macros = (flags) => flags.macros.map(({ name, value }) => `${name}=${value}`);

describe('compile flags', () => {
  it('splits as a shell does, expanding nothing', () => {
    assert.deepEqual(splitCommand(String.raw`cc -DA=\"x\" '-DB="y z"' -I"a b"/c d\ e "" $(rm) "q\n\"" `, 'posix'),
      ['cc', '-DA="x"', '-DB="y z"', '-Ia b/c', 'd e', '', '$(rm)', 'q\\n"']);
  });

  it('keeps the backslashes of Windows commands', () => {
    assert.deepEqual(splitCommand(String.raw`"C:\Program Files\cl.exe" /I..\inc /DA=\"x\"`, 'windows'), ['C:\\Program Files\\cl.exe', '/I..\\inc', '/DA="x"']);
  });

  it('reads joined and separate values, relative to the directory, and ignores the rest', () => {
    const flags = parse('gcc -Wall -O2 -I inc -I../x -isystem /sys -iquoteq -idirafter late -DA -D B=2 -UA -DF(x)=x -Wp,-DC=3,-MD -std=c99 -o a.o -c a.c');
    assert.deepEqual([flags.includePaths, flags.systemPaths, flags.quotePaths, flags.lastPaths], [['/b/inc', '/x'], ['/sys'], ['/b/q'], ['/b/late']]);
    assert.deepEqual(macros(flags), ['A=1', 'B=2', 'A=null', 'F(x)=x', 'C=3']);
    assert.equal(flags.standard, 'c99');
  });

  it('looks for a forced include along the include paths', () => {
    const flags = parse('clang -Xclang -include-pch -Xclang x.pch -Xclang -include -Xclang pre.h -Iinc', { '/b/inc/pre.h': '' });
    assert.deepEqual(flags.forcedIncludes, ['/b/inc/pre.h']);
  });

  it('reads response files, also ones that name each other', () => {
    assert.deepEqual(macros(parse('cc @one.rsp @none.rsp', { '/b/one.rsp': '-DA\n@two.rsp', '/b/two.rsp': '"-DB=1 2" @one.rsp' })), ['A=1', 'B=1 2']);
  });

  it("reads MSVC's spellings only for MSVC", () => {
    const flags = parse(String.raw`cl.exe /nologo /I inc\sub /DA /D B#2 /UC /FIpre.h /std:c11 /external:I ext /Users/me/a.c /link /DEBUG`);
    assert.deepEqual([flags.includePaths, flags.systemPaths, flags.forcedIncludes], [['/b/inc/sub'], ['/b/ext'], ['/b/pre.h']]);
    assert.deepEqual([macros(flags), flags.standard, flags.target], [['A=1', 'B=2', 'C=null'], 'c11', 'LLP64']);
    assert.deepEqual(macros(parse('cc /Data/a.c')), []);
  });

  it('tells the data model from flags and from the name of the compiler', () => {
    const commands = ['gcc -m32', '/opt/bin/arm-none-eabi-gcc', 'ccache x86_64-w64-mingw32-gcc', 'clang --target=aarch64-linux-gnu', 'gcc'];
    assert.deepEqual(commands.map((command) => parse(command).target), ['ILP32', 'ILP32', 'LLP64', 'LP64', undefined]);
  });
});

describe('paths', () => {
  it('gives a Windows path one spelling', () => {
    assert.equal(resolvePath('C:\\My Code\\build', '..\\src/a.c', path.win32), 'c:/My Code/src/a.c');
    assert.equal(resolvePath('c:/My Code/src/a.c', '.', path.win32), 'c:/My Code/src/a.c');
  });

  it('prefers what is below a shared folder to what is beside it', () => {
    assert.equal(nearest('/p/a/src/m.c', ['/p/x.h', '/p/b/include/x.h', '/p/a/include/deep/x.h']), '/p/a/include/deep/x.h');
  });
});

describe('encodings', () => {
  const text = 'int *größe; /* é */\r\n';
  const utf16 = (prefix) => Buffer.from(prefix + text, 'utf16le');
  const forms = {
    'UTF-8': Buffer.from(text),
    'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': utf16('\ufeff'),
    'UTF-16BE': utf16('\ufeff').swap16(),
    'UTF-16LE without a mark': utf16(''),
    'UTF-16BE without a mark': utf16('').swap16(),
    'Latin-1': Buffer.from(text, 'latin1'),
  };
  for (const [name, bytes] of Object.entries(forms)) it(`reads ${name}`, () => assert.equal(decodeText(bytes), text));

  it('refuses binary data', () => assert.equal(decodeText(Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0])), undefined));
});

describe('settings', () => {
  it('keeps the valid ones and names what is wrong with the others', () => {
    const { settings, problems } = readSettings({ 'aliaslens.defines': ['A'], target: 'LP32', include: [], callers: null, toString: 1 });
    assert.deepEqual(settings, { defines: ['A'] });
    assert.match(problems.join('\n'), /^"target" must be one of auto, LP64.*\n"include" is not a setting.*\n"toString" is not a setting/);
  });

  it("adds lists up, and lets no editor's default override the project's choice", () => {
    const combined = combineSettings({ defines: ['A'], callers: 'any', rules: { a: 'off' } }, { defines: ['B'], callers: 'workspace', rules: { b: 'error' } });
    assert.deepEqual([combined.defines, combined.callers, combined.rules], [['A', 'B'], 'any', { a: 'off', b: 'error' }]);
  });
});
