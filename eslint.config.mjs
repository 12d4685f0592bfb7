import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point down this list only. */
const LAYERS = [['lsp', 'cli'], ['workspace'], ['checks'], ['queries'], ['symbolic'], ['program'], ['graph'], ['ir'], ['c']];
const FIRST_PURE_LAYER = LAYERS.findIndex((folders) => folders.includes('checks'));

const layering = LAYERS.slice(1).map((folders, index) => ({
  files: folders.map((folder) => `server/src/${folder}/**`),
  rules: {
    'no-restricted-imports': ['error', {
      patterns: [
        { regex: `^(\\.\\./)+(${LAYERS.slice(0, index + 1).flat().join('|')})/`, message: 'Imports point down the layers in docs/architecture.md.' },
        ...(index + 1 >= FIRST_PURE_LAYER ? [{ regex: '^(vscode|node:(?!path$|crypto$))', message: 'The core does no I/O and knows no LSP.' }] : []),
      ],
    }],
  },
}));

export default typescript.config(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  ...layering,
);
