/** Draws a small proof for Graphviz: clauses are boxes, and steps are the dots between them. */
import type { Source } from '../formats/byte-source.js';
import { InputError } from '../shared/base/errors.js';
import type { Formula } from '../shared/problem/formula.js';
import { type Lit, toDimacs } from '../shared/problem/literals.js';
import { Checker } from './checker/maxres.js';
import { type ClauseId, Ledger } from './checker/ledger.js';
import type { Weight } from './checker/weights.js';

export const MAX_DRAWN_STEPS = 500;

export async function drawProof(formula: Formula, proof: Source, name: string): Promise<string> {
  const drawing = new Drawing(formula);
  await new Checker(drawing, name, 'res-sv').read(proof);
  return `digraph proof {\n  node [shape=box];\n${drawing.lines.join('')}}\n`;
}

class Drawing extends Ledger {
  readonly lines: string[] = [];
  /** By clause: the box that shows it. The input's clauses get theirs when first used. */
  private readonly boxes = new Map<ClauseId, string>();
  private stepCount = 0;
  private nodeCount = 0;
  /** The node of the current case, and for each pending case its branch and its literal. */
  private currentCase: string | undefined;
  private readonly forks: { from: string | undefined; lit: Lit; boxes: [ClauseId, string][] }[] =
    [];

  override resolve(weight: Weight, left: ClauseId, right: ClauseId, order?: Lit[]): ClauseId {
    return this.draw('resolve', [left, right], () => super.resolve(weight, left, right, order));
  }

  override split(weight: Weight, id: ClauseId, lit: Lit): ClauseId {
    return this.draw('split', [id], () => super.split(weight, id, lit));
  }

  override unfold(weight: Weight, id: ClauseId): ClauseId {
    return this.draw('unfold', [id], () => super.unfold(weight, id));
  }

  override borrow(weight: bigint, clause: readonly Lit[]): ClauseId {
    return this.draw('virtual', [], () => super.borrow(weight, clause));
  }

  override fold(into: ClauseId, from: ClauseId): void {
    this.draw('fold', [into, from], () => super.fold(into, from), [into]);
  }

  override collect(id: ClauseId): void {
    const box = this.boxOf(id);
    super.collect(id);
    const total = this.node(`bound ${this.bound}`, 'shape=ellipse, style=bold');
    this.edge(box, total);
    if (this.currentCase) this.edge(this.currentCase, total, 'dotted');
  }

  override branch(lit: Lit): void {
    this.countStep();
    super.branch(lit);
    this.forks.push({ from: this.currentCase, lit, boxes: [...this.boxes] });
    this.enterCase(this.currentCase, lit);
  }

  override nextCase(): void {
    super.nextCase();
    const { from, lit, boxes } = this.forks.pop()!;
    this.boxes.clear();
    for (const [id, box] of boxes) this.boxes.set(id, box);
    this.enterCase(from, lit ^ 1);
  }

  private enterCase(parent: string | undefined, lit: Lit): void {
    this.currentCase = this.node(`case ${toDimacs(lit)}`, 'shape=diamond');
    if (parent) this.edge(parent, this.currentCase, 'dotted');
  }

  private draw<Result>(
    rule: string,
    premises: ClauseId[],
    step: () => Result,
    changed: ClauseId[] = [],
  ): Result {
    this.countStep();
    const sources = premises.map((id) => this.boxOf(id));
    const first = this.clauses.length;
    const result = step();
    const dot = this.node(rule, 'shape=plaintext');
    for (const source of sources) this.edge(source, dot);
    for (const id of [...changed, ...this.clauses.slice(first).map((_, i) => first + i)]) {
      this.boxes.delete(id);
      const isCompensation = rule === 'resolve' && id > first;
      this.edge(dot, this.boxOf(id), isCompensation ? 'dashed' : 'solid');
    }
    return result;
  }

  private countStep(): void {
    if (++this.stepCount <= MAX_DRAWN_STEPS) return;
    throw new InputError(`a drawing shows ${MAX_DRAWN_STEPS} steps at most`);
  }

  private boxOf(id: ClauseId): string {
    const text = this.openLiterals(id).map(toDimacs).join(' ') || 'empty';
    const box = this.boxes.get(id) ?? this.node(`${id + 1}: ${text}\\nweight ${this.weights[id]}`);
    this.boxes.set(id, box);
    return box;
  }

  private node(label: string, style?: string): string {
    const name = `n${++this.nodeCount}`;
    this.lines.push(`  ${name} [label="${label}"${style ? `, ${style}` : ''}];\n`);
    return name;
  }

  private edge(from: string, to: string, style = 'solid'): void {
    this.lines.push(`  ${from} -> ${to} [style=${style}];\n`);
  }
}
