// The TextMate grammar for .fig, run by the engine that VS Code uses, on what the writer really writes.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { OnigScanner, OnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry, parseRawGrammar } from 'vscode-textmate';
import manifest from '../../package.json';
import { toFig } from '../../shared/graph/fig';
import { SAMPLE } from './graph-sample';

describe('the .fig grammar', () => {
  let grammar;

  before(async () => {
    await loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
    const [{ scopeName, path: relative }] = manifest.contributes.grammars;
    const file = path.join(__dirname, '../..', relative);
    grammar = await new Registry({
      onigLib: Promise.resolve({ createOnigScanner: (patterns) => new OnigScanner(patterns), createOnigString: (text) => new OnigString(text) }),
      loadGrammar: async () => parseRawGrammar(fs.readFileSync(file, 'utf8'), file),
    }).loadGrammar(scopeName);
  });

  const tokens = (line) => grammar.tokenizeLine(line, INITIAL).tokens
    .map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex).trim(), scopes.at(-1).replace(/\.fig$/, '')])
    .filter(([text]) => !['', ',', '"'].includes(text));

  it('colours every word that the writer writes', () => {
    const all = toFig(SAMPLE, (place) => place).split('\n').flatMap(tokens);
    assert.ok(all.length > 80);
    assert.deepEqual(all.filter(([, scope]) => scope === 'source'), []);
  });

  it('tells the parts of an edge apart', () => {
    assert.deepEqual(tokens('  assigned field "next" offset 8 -> n2 -4'), [
      ['assigned', 'keyword.control.assigned'], ['field', 'entity.other.attribute-name'], ['next', 'string.quoted.double'],
      ['offset', 'entity.other.attribute-name'], ['8', 'constant.numeric'],
      ['->', 'keyword.operator.arrow'], ['n2', 'entity.name.type.target'], ['-4', 'constant.numeric'],
    ]);
    assert.deepEqual(tokens('  induced'), [['induced', 'storage.modifier.induced']]);
  });

  it('leaves keywords, arrows and escaped quotes inside a label as text', () => {
    assert.deepEqual(tokens('value n1 "# focus->n2\\" at" focus'), [
      ['value', 'storage.type.node'], ['n1', 'entity.name.type.node'], ['# focus->n2', 'string.quoted.double'],
      ['\\"', 'constant.character.escape'], ['at', 'string.quoted.double'], ['focus', 'constant.language'],
    ]);
  });

  it('ends an unclosed label with its line', () => {
    assert.equal(grammar.tokenizeLine('value n1 "open', INITIAL).ruleStack.depth, 1);
  });
});
