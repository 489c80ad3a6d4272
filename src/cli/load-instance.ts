import type { ClausalForm } from '../encodings/clausal-form-names.js';
import type { Input } from '../formats/input.js';
import { parseInstance } from '../formats/read-instance.js';
import { locating } from '../formats/words.js';
import { forMinSat } from '../model/objective.js';
import type { Instance } from '../shared/problem/instance.js';

export interface ModellingFlags {
  readonly minsat?: boolean;
  readonly clausalForm?: ClausalForm;
}

export async function loadInstance(
  input: Input,
  { minsat }: ModellingFlags,
  onWarning: (message: string) => void,
): Promise<Instance> {
  const instance = await parseInstance(input, onWarning);
  if (!minsat) return instance;
  return locating(
    () => input.name,
    () => forMinSat(instance),
  );
}
