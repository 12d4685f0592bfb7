// The settings are declared three times: for the server, for VS Code and for .aliaslens.json. These tests keep the three alike.
import assert from 'node:assert/strict';
import Ajv from 'ajv';
import schema from '../../client/aliaslens.schema.json';
import manifest from '../../package.json';
import { RULE_NAMES } from '../../server/src/checks/rules';
import { ClientCommands } from '../../shared/protocol';
import { CALLERS, DEFAULT_SETTINGS, SEVERITIES, TARGETS, readSettings } from '../../shared/settings';

const settings = Object.fromEntries(Object.entries(schema.properties).filter(([key]) => key !== '$schema'));
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

describe('the declared settings', () => {
  it("are the server's, with its defaults and choices", () => {
    assert.deepEqual(mapValues(settings, (setting) => setting.default), DEFAULT_SETTINGS);
    assert.deepEqual(settings.target.enum, ['auto', ...TARGETS]);
    assert.deepEqual(settings.callers.enum, CALLERS);
    assert.deepEqual(mapValues(settings.rules.properties, (rule) => rule.enum), Object.fromEntries(RULE_NAMES.map((name) => [name, SEVERITIES])));
  });

  it('are the same in the manifest and in the schema of .aliaslens.json', () => {
    const declared = Object.entries(manifest.contributes.configuration.properties).filter(([key]) => key !== 'aliaslens.trace.server');
    assert.deepEqual(declared, Object.entries(settings).map(([key, setting]) => [`aliaslens.${key}`, { scope: 'resource', ...setting }]));
  });

  it('let the schema reject what the server rejects', () => {
    const validate = new Ajv({ strict: false }).compile(schema);
    const files = [
      [{ defines: ['NDEBUG'], target: 'ILP32', rules: { 'double-free': 'error' } }, true],
      [{ defines: 'NDEBUG' }, false], [{ target: 'x86' }, false], [{ include: [] }, false], [{ rules: { 'double-free': true } }, false],
    ];
    for (const [file, valid] of files) assert.deepEqual([validate(file), readSettings(file).problems.length === 0], [valid, valid], JSON.stringify(file));
  });
});

describe('the declared commands', () => {
  it('include those that menus and hovers name', () => {
    const { commands, menus } = manifest.contributes;
    const named = [...Object.values(ClientCommands), ...Object.values(menus).flat().flatMap((item) => item.command ?? [])];
    assert.deepEqual(named.filter((name) => !commands.some(({ command }) => command === name)), []);
  });
});
