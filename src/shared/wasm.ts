/** Loads the WebAssembly kernels that the build compiles from the engines' `assembly/` folders. */
import { readFileSync } from 'node:fs';

/** TypeScript declares this global only together with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: unknown };
};

/** An exported variable. An array's value is its address. */
export interface WasmGlobal {
  value: number;
}

const compiled = new Map<string, object>();

/** A new instance with a memory of its own. Each thread compiles a binary once. */
export function instantiate<Exports>(binary: URL): Exports {
  const module = compiled.get(binary.href) ?? new WebAssembly.Module(readFileSync(binary));
  compiled.set(binary.href, module);
  return new WebAssembly.Instance(module).exports as Exports;
}
