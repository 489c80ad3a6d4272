// Bundles one entry of src/. One chunk per engine and command keeps start-up short, and bundling
// turns imported constants into literals.
import { dirname, join } from 'node:path';
import { build } from 'rolldown';

export const ROOT = join(import.meta.dirname, '..');

/** Puts the compiled kernels in place of the modules that only the checked build writes out. */
export const withKernels = (modules) => ({
  name: 'kernels',
  resolveId: {
    filter: { id: /\.wasm\.js$/ },
    handler: (path, importer) => join(dirname(importer), path),
  },
  load: { filter: { id: /\.wasm\.js$/ }, handler: (path) => modules.get(path) },
});

const REQUIRABLE =
  /^import (\{.*\}) from ("(?:node:[\w/]+|commander|fastest-levenshtein|iovalkey)");$/gm;
const REQUIRE = 'process.getBuiltinModule("module").createRequire(import.meta.url)';

/**
 * Loads Node's own modules and CommonJS packages without `import`. That would read every export,
 * and so load all that Node loads lazily, which is much of a short run.
 */
export const withRequire = {
  name: 'with-require',
  renderChunk: (code) =>
    code.replace(REQUIRABLE, (_, names, id) => {
      const load = id.startsWith('"node:') ? 'process.getBuiltinModule' : REQUIRE;
      return `const ${names.replaceAll(' as ', ': ')} = ${load}(${id});`;
    }),
};

function* assertionsIn(node) {
  if (node.type === 'ExpressionStatement' && node.expression.callee?.name === 'assert') {
    return yield node;
  }
  for (const child of Object.values(node).flat()) if (child?.type) yield* assertionsIn(child);
}

/** Removes each `assert(...)` statement, and all that `CHECKED` guards. */
export const withoutChecks = {
  name: 'without-checks',
  transform: {
    filter: { code: /\bassert\(/ },
    handler(code) {
      for (const { start, end } of assertionsIn(this.parse(code, { lang: 'ts' }))) {
        code = code.slice(0, start) + '{}'.padEnd(end - start) + code.slice(end);
      }
      return code.replace('const CHECKED: boolean = true', 'const CHECKED = false');
    },
  },
};

/** Each entry is built apart, so that it has all that it needs to start in one chunk. */
export function bundle(name, input, { dir, plugins = [], format = 'esm' }) {
  const extension = format === 'esm' ? 'js' : 'cjs';
  return build({
    cwd: ROOT,
    input: { [name]: input },
    platform: 'node',
    external: (id) => /^[@a-z]/.test(id) && !id.startsWith('src/'),
    preserveEntrySignatures: 'allow-extension',
    optimization: { inlineConst: { mode: 'all', pass: 3 } },
    plugins,
    output: {
      dir: join(ROOT, dir),
      format,
      dynamicImportInCjs: false,
      comments: false,
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `${name}-[name]-[hash].${extension}`,
      codeSplitting: { groups: [{ name: 'core', tags: ['$initial'] }] },
    },
  });
}
