import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** A layer may import only those after it. */
const LAYERS = [
  'cli',
  'campaign',
  'model',
  'proof',
  'cluster',
  'portfolio',
  'strategies',
  'simplify',
  'formats',
  'kernels',
  'encodings',
  'shared',
];
const SHARED_LAYERS = ['engine', 'board', 'problem', 'base'];
const ENGINES = readdirSync(new URL('src/strategies', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);
const SOLVER_LAYERS = ['portfolio', 'strategies', 'simplify', 'encodings', 'kernels'];
const PROOF_BUILDERS = readdirSync(new URL('src/proof', import.meta.url))
  .filter((name) => name !== 'checker')
  .map((name) => name.replace(/\.ts$/, '\\.js'));

const ASSEMBLY = 'src/**/assembly/**';

const above = (layer) => ['index\\.js', ...LAYERS.slice(0, LAYERS.indexOf(layer))];

/** Forbids static and dynamic imports of the named folders from the files under `folder`. */
function forbidImports(folder, names, message) {
  const path = `/^(\\.\\.\\x2f)+(${names.join('|')})(\\x2f|$)/`;
  const selector = `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)[source.value=${path}]`;
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-syntax': ['error', { selector, message }] },
  };
}

export default defineConfig(
  { ignores: ['dist', 'build', '**/*.wasm.js'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // TypeScript knows Node's globals, and a wrong one in a script fails its first run.
  { rules: { 'no-undef': 'off', eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts', 'bench/**/*.ts'],
    ignores: [ASSEMBLY],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // AssemblyScript's compiler checks the types. It has one equality, however that is spelt, and
  // integer literals of 64 bits.
  {
    files: [ASSEMBLY],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      eqeqeq: 'off',
      'no-loss-of-precision': 'off',
    },
  },
  LAYERS.map((layer) => forbidImports(layer, above(layer), 'Imports point down the layers.')),
  SHARED_LAYERS.map((layer, rank) =>
    forbidImports(
      `shared/${layer}`,
      [...above('shared'), ...SHARED_LAYERS.slice(0, rank)],
      'Imports point down the layers.',
    ),
  ),
  ENGINES.map((engine) =>
    forbidImports(
      `strategies/${engine}`,
      [...above('strategies'), 'strategies', 'registry\\.js', ...ENGINES],
      'An engine imports only from the layers below it, and never from another engine.',
    ),
  ),
  forbidImports(
    'proof/checker',
    [...above('proof'), ...SOLVER_LAYERS, ...PROOF_BUILDERS],
    'The checker imports no solver code.',
  ),
);
