// Which versions to install, and why a request cannot be met. Run: node examples/upgrades.mjs
import { atMost, compare, implies, Model, or, sum, times } from 'maxfolio';

const packages = [
  { id: 'app@2', megabytes: 30, needs: [['web@3'], ['tls@1', 'tls@2']] },
  { id: 'app@1', megabytes: 20, needs: [['web@2', 'web@3']], isInstalled: true },
  { id: 'web@3', megabytes: 12, needs: [['tls@2']] },
  { id: 'web@2', megabytes: 10, needs: [['tls@1']], isInstalled: true },
  { id: 'tls@2', megabytes: 5, needs: [] },
  { id: 'tls@1', megabytes: 4, needs: [], isInstalled: true },
  { id: 'backup@1', megabytes: 8, needs: [['tls@1']], isInstalled: true },
];
const ids = packages.map(({ id }) => id);

// First remove as little as possible, then change as little as possible, then save space.
const model = new Model();
for (const name of new Set(ids.map((id) => id.split('@')[0]))) {
  const versions = ids.filter((id) => id.startsWith(`${name}@`));
  model.hard(atMost(1, versions), `one version of ${name}`);
  model.soft(1, or(versions), { rank: 2, label: `keep ${name}` });
}
for (const { id, needs, isInstalled } of packages) {
  for (const any of needs) model.hard(implies(id, or(any)), `${id} needs ${any.join(' or ')}`);
  if (isInstalled) model.soft(1, id, { rank: 1, label: `leave ${id} alone` });
}
const size = sum(packages.map(({ id, megabytes }) => times(megabytes, id)));
model.hard(compare(size, '<=', 60), 'the disk holds 60 MB').minimize(size);

const { values, costs, givenUp } = await model.solve({ assumptions: { 'app@2': true } });
console.log(`install: ${ids.filter((id) => values[id]).join(', ')}, in ${costs[2]} MB`);
console.log(`given up: ${givenUp.join('; ')}`);

const assumptions = { 'app@2': true, 'backup@1': true, 'web@2': false };
const { failedAssumptions, conflict } = await model.solve({ assumptions });
console.log(`not both of ${failedAssumptions.join(' and ')}: ${conflict.join('; ')}`);
