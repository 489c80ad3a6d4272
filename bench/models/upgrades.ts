// Upgrades among 2,000 packages: first the fewest removed, then the fewest out of date, then the
// fewest new. upgrades.lp is the same for clingo.
import { Random } from '../../src/shared/base/random.js';
import { type Comparison, range } from './comparison.js';

const [PACKAGES, MOST_VERSIONS, MOST_NEEDS, REQUESTS] = [2000, 4, 3, 20];

export function upgrades(): Comparison {
  const random = new Random(1);
  const versions = range(PACKAGES).map(() => range(1 + random.below(MOST_VERSIONS)));
  const id = (name: number, version: number): string => `"p${name}@${version}"`;
  const anyOf = (name: number, allowed = versions[name]): string =>
    allowed.map((version) => id(name, version)).join(' | ');
  const lines: string[] = [];
  const facts: string[] = [];

  versions.forEach((own, name) => {
    const newest = own.length - 1;
    lines.push(`hard: atmost(1, ${own.map((version) => id(name, version)).join(', ')})`);
    facts.push(`version(${name}, 0..${newest}). newest(${name}, ${newest}).`);
    for (const version of own) {
      for (let count = name > 0 ? random.below(MOST_NEEDS + 1) : 0; count > 0; count--) {
        const other = random.below(name);
        const last = versions[other].length - 1;
        const from = random.chance(0.3) ? random.below(last + 1) : 0;
        const to = random.chance(0.1) ? from + random.below(last + 1 - from) : last;
        lines.push(
          `hard: ${id(name, version)} -> ${anyOf(other, versions[other].slice(from, to + 1))}`,
        );
        facts.push(`needs(${name}, ${version}, ${other}, ${from}, ${to}).`);
      }
      if (name === 0 || !random.chance(0.03)) continue;
      const rival = random.below(name);
      lines.push(`hard: ${id(name, version)} -> !(${anyOf(rival)})`);
      facts.push(`conflicts(${name}, ${version}, ${rival}).`);
    }
    if (newest > 0) lines.push(`1@2: !(${anyOf(name, own.slice(0, -1))})`);
    const isInstalled = random.chance(0.5);
    lines.push(isInstalled ? `1@3: ${anyOf(name)}` : `1@1: !(${anyOf(name)})`);
    if (isInstalled) facts.push(`installed(${name}).`);
  });
  for (const name of range(REQUESTS).map(() => random.below(PACKAGES))) {
    lines.push(`hard: ${anyOf(name)}`);
    facts.push(`requested(${name}).`);
  }
  const data = facts.join('\n');
  return {
    name: 'ranked upgrades, 2,000 packages',
    lines,
    peer: 'clingo',
    program: 'upgrades.lp',
    data,
  };
}
