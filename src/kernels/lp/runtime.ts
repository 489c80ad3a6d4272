import { setFlagsFromString } from 'node:v8';
import highsPackage, { type Highs } from 'highs';

/** Roughly the bytes of code that a WebAssembly function runs before V8 optimises it. */
const USUAL_TIERING_BUDGET = 1_800_000;
const PATIENT_TIERING_BUDGET = 200_000_000;

/** The memory of an instance never shrinks, so it is kept only while some search holds it. */
let loaded: WeakRef<Highs> | undefined;

export async function loadHighs(): Promise<Highs> {
  const highs = loaded?.deref() ?? (await instantiate());
  loaded = new WeakRef(highs);
  return highs;
}

/** Gives later searches a fresh instance. One that has thrown may have a damaged heap. */
export function retireHighs(highs: Highs): void {
  if (loaded?.deref() === highs) loaded = undefined;
}

/**
 * Left to itself, V8 optimises hundreds of large functions of HiGHS in the background. That takes
 * a core from the search, and the process cannot exit until it is done. A module takes its budget
 * when it is loaded, so the flag, which is process-wide, is raised only for that moment.
 */
async function instantiate(): Promise<Highs> {
  // The package's types describe its CommonJS build, where the loader lies one level deeper.
  const load = highsPackage as unknown as typeof highsPackage.default;
  setFlagsFromString(`--wasm-tiering-budget=${PATIENT_TIERING_BUDGET}`);
  try {
    return await load();
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${USUAL_TIERING_BUDGET}`);
  }
}
