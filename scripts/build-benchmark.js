// node scripts/build-benchmark.js INPUT: bundles a script that calls into src/ the way the released
// build is bundled, without checks, and prints the path of the result.
import { join } from 'node:path';
import { wasmModules } from './build-wasm.js';
import { bundle, ROOT, withKernels, withoutChecks } from './bundle.js';

const plugins = [withKernels(await wasmModules('released')), withoutChecks];
await bundle('benchmark', process.argv[2], { dir: 'build/benchmark', plugins });
console.log(join(ROOT, 'build/benchmark/benchmark.js'));
