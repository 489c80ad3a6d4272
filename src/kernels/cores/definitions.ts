/** Makes the variables that a reformulation adds. No definition rules out a model. */
import type { ClauseSink } from '../../encodings/clause-sink.js';
import { Totalizer } from '../../encodings/totalizer.js';
import { type Lit, positive } from '../../shared/problem/literals.js';

export class Definitions {
  constructor(private readonly sink: ClauseSink) {}

  totalizerOver(inputs: Int32Array): Totalizer {
    return new Totalizer(this.sink, inputs);
  }

  /** A literal that implies each of `clauses`. */
  allOf(clauses: readonly (readonly Lit[])[]): Lit {
    const selector = positive(this.sink.newVar());
    for (const clause of clauses) this.sink.addClause([...clause, selector ^ 1]);
    return selector;
  }
}

/** Answers the same request with the same variables, so what was learnt about them still counts. */
export class LastingDefinitions extends Definitions {
  private readonly totalizers = new Map<string, Totalizer>();
  private readonly selectors = new Map<string, Lit>();

  override totalizerOver(inputs: Int32Array): Totalizer {
    return remembered(this.totalizers, inputs.join(), () => super.totalizerOver(inputs));
  }

  override allOf(clauses: readonly (readonly Lit[])[]): Lit {
    return remembered(this.selectors, clauses.join(';'), () => super.allOf(clauses));
  }
}

function remembered<Value>(known: Map<string, Value>, key: string, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
