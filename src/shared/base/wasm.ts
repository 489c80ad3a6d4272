/** Loads the WebAssembly kernels that the build compiles from the `assembly/` folders. */
import { CHECKED } from './assert.js';
import { InternalError } from './errors.js';
import { addressSpaceLimit, NO_TRAP_HANDLER } from './system.js';

/** TypeScript declares this global only together with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

/** An exported variable. An array's value is its address. */
export interface WasmGlobal {
  value: number;
}

/** It arrives as a signed 32-bit integer, so only `>>>` may turn it into an index. */
export type Address = number;

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
}

/** Views of a whole memory. Growing empties the old ones, so keep none across a call into it. */
export class MemoryViews {
  private intView = new Int32Array(0);
  private doubleView = new Float64Array(0);

  constructor(private readonly memory: WasmMemory) {}

  get ints(): Int32Array {
    if (this.intView.length === 0) this.intView = new Int32Array(this.memory.buffer);
    return this.intView;
  }

  get doubles(): Float64Array {
    if (this.doubleView.length === 0) this.doubleView = new Float64Array(this.memory.buffer);
    return this.doubleView;
  }
}

const compiled = new Map<string, object>();

/** A new instance with a memory of its own. Each thread compiles a binary, given in base64, once. */
export function instantiate<Exports>(binary: string, imports: object = {}): Exports {
  const module = compiled.get(binary) ?? new WebAssembly.Module(Buffer.from(binary, 'base64'));
  compiled.set(binary, module);
  const env = CHECKED ? { abort: failAssertion(() => exports as { memory: WasmMemory }) } : {};
  const exports = exportsOf(module, { ...imports, env });
  return exports as Exports;
}

function exportsOf(module: object, imports: object): unknown {
  try {
    return new WebAssembly.Instance(module, imports).exports;
  } catch (error) {
    if (!(error instanceof RangeError) || addressSpaceLimit() === Infinity) throw error;
    throw new RangeError(
      `WebAssembly found no address space under the limit of "ulimit -v". Raise it, or start Node with ${NO_TRAP_HANDLER}`,
      { cause: error },
    );
  }
}

/** What AssemblyScript's `assert` calls. A string is UTF-16, after a word with its size in bytes. */
function failAssertion(ownExports: () => { memory: WasmMemory }) {
  return (invariant: Address, file: Address, line: number): never => {
    const bytes = Buffer.from(ownExports().memory.buffer);
    const textAt = (start: Address): string =>
      start ? bytes.toString('utf16le', start, start + bytes.readUInt32LE(start - 4)) : '';
    throw new InternalError(
      `an invariant is broken: ${textAt(invariant)} (${textAt(file)}, line ${line})`,
    );
  };
}
