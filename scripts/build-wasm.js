// Compiles each assembly/ folder to a module NAME.wasm.js that holds the binary as text, which any
// bundler can carry. The compiler takes seconds, so its output is cached by a hash of its input.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import pLimit from 'p-limit';

const ROOT = join(import.meta.dirname, '..');
const COMPILER = join(ROOT, 'node_modules/assemblyscript');
const CACHE = join(ROOT, 'node_modules/.cache/maxfolio');

const COMMON = '--enable simd --runtime stub --uncheckedBehavior always --disableWarning 112';
const FLAGS = { released: `${COMMON} -O3 --noAssert --use abort=`, checked: `${COMMON} -O2` };
const limit = pLimit(availableParallelism());

/** The file, and all that it imports. */
function sourcesOf(file, found = new Set()) {
  if (found.has(file)) return found;
  found.add(file);
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/from '(\.[^']*)'/g)) {
    sourcesOf(join(dirname(file), `${path}.ts`), found);
  }
  return found;
}

async function compile(folder, flags) {
  const settings = [join(folder, 'asconfig.json'), join(COMPILER, 'package.json')];
  const hash = createHash('sha256').update(flags);
  for (const file of [...sourcesOf(join(folder, 'index.ts')), ...settings.filter(existsSync)]) {
    hash.update(readFileSync(file));
  }
  const binary = join(CACHE, `${hash.digest('hex')}.wasm`);
  if (!existsSync(binary)) {
    const draft = `${binary}.${process.pid}.wasm`;
    const command = [join(COMPILER, 'bin/asc.js'), 'index.ts', '-o', draft, ...flags.split(' ')];
    mkdirSync(CACHE, { recursive: true });
    await limit(() => promisify(execFile)(process.execPath, command, { cwd: folder }));
    renameSync(draft, binary);
  }
  return `export default '${readFileSync(binary, 'base64')}';\n`;
}

/** The text of each module of the `released` or the `checked` build, by its path. */
export async function wasmModules(variant) {
  const owners = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((path) => path.endsWith(join('assembly', 'index.ts')))
    .map((path) => join(ROOT, 'src', path, '../..'));
  const modules = owners.map(async (owner) => [
    join(owner, `${basename(owner)}.wasm.js`),
    await compile(join(owner, 'assembly'), FLAGS[variant]),
  ]);
  return new Map(await Promise.all(modules));
}
