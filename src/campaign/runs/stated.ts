import { readWith } from '../../formats/input.js';
import { instanceSubject } from '../../formats/instance-subject.js';
import { formulaSubject, type Subject } from '../../formats/notation.js';
import { parseFormula } from '../../formats/read-formula.js';
import { parseInstance } from '../../formats/read-instance.js';
import type { Formula } from '../../shared/problem/formula.js';

/** An instance of any format, as its file states it. */
export interface Stated {
  readonly subject: Subject;
  /** Only for WCNF and CNF. */
  readonly formula?: Formula;
}

export const readStated = (path: string, signal?: AbortSignal): Promise<Stated> =>
  readWith(
    async (input, warn): Promise<Stated> => {
      if (input.format !== 'wcnf')
        return { subject: instanceSubject(await parseInstance(input, warn)) };
      const formula = await parseFormula(input, warn);
      return { subject: formulaSubject(formula), formula };
    },
    path,
    { signal },
  );
