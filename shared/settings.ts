// The settings: the editor's `aliaslens.*` section and .aliaslens.json hold the same keys.
// Reading is forgiving: a wrong value is reported and left out, and the rest applies.

export const SETTINGS_SECTION = 'aliaslens';
export const SETTINGS_FILE = '.aliaslens.json';

export const TARGETS = ['LP64', 'LLP64', 'ILP32'] as const;
export const CALLERS = ['workspace', 'any'] as const;
export const SEVERITIES = ['error', 'warning', 'information', 'hint', 'off'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** Relative paths count from the workspace folder, which `${workspaceFolder}` also names. */
export interface Settings {
  /** A compile_commands.json or its folder. Empty: look for one. */
  compileCommands: string;
  includePaths: string[];
  /** `NAME` or `NAME=VALUE`. */
  defines: string[];
  /** Patterns as in .gitignore. */
  exclude: string[];
  /** `auto`: the data model that the compile flags name, else this machine's. */
  target: (typeof TARGETS)[number] | 'auto';
  callers: (typeof CALLERS)[number];
  integersHoldPointers: boolean;
  callPathSensitive: boolean;
  /** C files that describe library functions. */
  models: string[];
  rules: Record<string, Severity>;
  provideReferences: boolean;
}

export const DEFAULT_SETTINGS: Readonly<Settings> = {
  compileCommands: '',
  includePaths: [],
  defines: [],
  exclude: [],
  target: 'auto',
  callers: 'workspace',
  integersHoldPointers: true,
  callPathSensitive: true,
  models: [],
  rules: {},
  provideReferences: false,
};

interface Shape { expected: string; accepts(value: unknown): boolean }

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null && !Array.isArray(value);
const flag: Shape = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };
const strings: Shape = {
  expected: 'a list of strings',
  accepts: (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
};
const oneOf = (choices: readonly unknown[]): Shape => ({ expected: `one of ${choices.join(', ')}`, accepts: (value) => choices.includes(value) });

const SHAPES: Record<keyof Settings, Shape> = {
  compileCommands: { expected: 'a path', accepts: (value) => typeof value === 'string' },
  includePaths: strings,
  defines: strings,
  exclude: strings,
  target: oneOf(['auto', ...TARGETS]),
  callers: oneOf(CALLERS),
  integersHoldPointers: flag,
  callPathSensitive: flag,
  models: strings,
  rules: {
    expected: `an object that gives rules one of ${SEVERITIES.join(', ')}`,
    accepts: (value) => isRecord(value) && Object.values(value).every(oneOf(SEVERITIES).accepts),
  },
  provideReferences: flag,
};

/** Keeps the valid settings of `input`. A null means "not set"; keys may carry the `aliaslens.` prefix. */
export function readSettings(input: unknown): { settings: Partial<Settings>; problems: string[] } {
  if (input === null || input === undefined) return { settings: {}, problems: [] };
  if (!isRecord(input)) return { settings: {}, problems: ['the settings must be a JSON object'] };
  const settings: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [written, value] of Object.entries(input)) {
    const key = written.startsWith(`${SETTINGS_SECTION}.`) ? written.slice(SETTINGS_SECTION.length + 1) : written;
    // `trace` belongs to the language client, which keeps it in the same section.
    if (value === null || value === undefined || key === '$schema' || key === 'trace') continue;
    const shape = Object.hasOwn(SHAPES, key) ? SHAPES[key as keyof Settings] : undefined;
    if (!shape) problems.push(`"${written}" is not a setting; the settings are ${Object.keys(SHAPES).join(', ')}`);
    else if (!shape.accepts(value)) problems.push(`"${written}" must be ${shape.expected}`);
    else settings[key] = value;
  }
  return { settings, problems };
}

/**
 * Lists and rules add up; for the other settings the last layer wins. An editor sends defaults for what the user never set,
 * so a default value does not override an earlier layer.
 */
export function combineSettings(...layers: readonly Partial<Settings>[]): Settings {
  const combined: Record<string, unknown> = { ...DEFAULT_SETTINGS };
  for (const [key, value] of layers.flatMap((layer) => Object.entries(layer))) {
    if (Array.isArray(value)) combined[key] = [...(combined[key] as string[]), ...value];
    else if (isRecord(value)) combined[key] = { ...(combined[key] as object), ...value };
    else if (value !== DEFAULT_SETTINGS[key as keyof Settings]) combined[key] = value;
  }
  return combined as unknown as Settings;
}
