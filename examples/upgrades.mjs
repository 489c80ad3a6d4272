// Which versions to install, and why a request cannot be met. Run: node examples/upgrades.mjs
import { atMost, implies, linear, Model, or } from 'maxfolio';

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

const model = new Model();
for (const name of new Set(ids.map((id) => id.split('@')[0]))) {
  const versions = ids.filter((id) => id.startsWith(`${name}@`));
  model.hard(atMost(1, versions), `one version of ${name}`);
  model.soft(10, or(versions), `keep ${name}`);
}
for (const { id, needs, isInstalled } of packages) {
  for (const any of needs) model.hard(implies(id, or(any)), `${id} needs ${any.join(' or ')}`);
  if (isInstalled) model.soft(1, id, `leave ${id} alone`);
}
const sizes = packages.map(({ id, megabytes }) => [megabytes, id]);
model.hard(linear(sizes, '<=', 60), 'the disk holds 60 MB');
model.hard('app@2', 'upgrade to app@2');

const { values, givenUp } = await model.solve();
console.log(`install: ${ids.filter((id) => values[id]).join(', ')}`);
console.log(`given up: ${givenUp.join('; ')}`);

const { conflict } = await model.hard('backup@1', 'backup must stay').solve();
console.log(`with backup, these conflict: ${conflict.join('; ')}`);
