// A seating plan that changes as requests come in. Run: node examples/seating.mjs
import { IncrementalSolver } from 'maxfolio';

const guests = ['host', 'aunt', 'uncle', 'cousin', 'neighbour', 'colleague'];
const tables = [0, 1, 2];
const sits = (guest, table) => 1 + guests.indexOf(guest) * tables.length + table;
const pairsOf = (items) => items.flatMap((a, i) => items.slice(i + 1).map((b) => [a, b]));

const solver = new IncrementalSolver();
for (const guest of guests) solver.addHard(tables.map((table) => sits(guest, table)));
// Of any three guests, one is not at this table. With six seats, nobody can then have two.
for (const table of tables) {
  for (const [a, b] of pairsOf(guests)) {
    for (const c of guests.slice(guests.indexOf(b) + 1)) {
      solver.addHard([a, b, c].map((guest) => -sits(guest, table)));
    }
  }
}

// At most one of these clauses fails: the one for the table where `a` sits.
const together = (a, b, weight) =>
  tables.map((table) => solver.addSoft([-sits(a, table), sits(b, table)], weight));

async function show(title, assumptions = []) {
  const { cost, model } = await solver.solve({ assumptions });
  const at = (table) => guests.filter((guest) => model[sits(guest, table) - 1]).join(' + ');
  console.log(`${title}, cost ${cost}: ${tables.map(at).join(', ')}`);
}

together('aunt', 'uncle', 5);
const wish = together('aunt', 'cousin', 3);
together('host', 'neighbour', 2);
await show('first plan');
await show('what if the host sits with the uncle', [sits('host', 0), sits('uncle', 0)]);

for (const clause of wish) solver.setWeight(clause, 8);
for (const table of tables) solver.addHard([-sits('host', table), -sits('neighbour', table)]);
await show('final plan');
solver.close();
