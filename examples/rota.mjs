// A week's staff rota, a question about it, and the runners-up. Run: node examples/rota.mjs
import { and, compare, exactly, Model, not, sum, times } from 'maxfolio';

const contractDays = { senior: 3, junior: 3, trainee: 2, temp: 0 };
const staff = Object.keys(contractDays);
const days = ['mon', 'tue', 'wed', 'thu', 'fri'];
const works = (person, day) => `${person} works ${day}`;

const model = new Model();
for (const day of days) {
  const present = staff.map((person) => works(person, day));
  model.hard(exactly(2, present), `two on ${day}`);
  model.hard(not(and(works('trainee', day), works('temp', day))), `a lead on ${day}`);
}
for (const person of staff) {
  const [week, extra] = [sum(days.map((day) => works(person, day))), `${person}'s extra days`];
  model.int(extra, 0, 2);
  model.hard(compare(week, '<=', sum(contractDays[person], extra)), `${person}'s contract`);
  model.minimize(times(person === 'temp' ? 150 : 180, extra));
}
// Wishes outrank money.
model.soft(2, not(works('senior', 'fri')), { rank: 1, label: 'senior is off on fri' });
model.soft(1, not(works('junior', 'fri')), { rank: 1, label: 'junior is off on fri' });
model.soft(1, and(works('trainee', 'mon'), works('senior', 'mon')), {
  rank: 1,
  label: 'induction on mon',
});

const { status, costs, values, integers, givenUp } = await model.solve({ timeLimit: 10 });
for (const day of days) {
  console.log(`${day}: ${staff.filter((person) => values[works(person, day)]).join(', ')}`);
}
console.log(integers);
console.log(`${status}, extra pay ${costs[1]}, given up: ${givenUp.join('; ')}`);

const away = { [works('senior', 'tue')]: false, [works('junior', 'tue')]: false };
const { conflict } = await model.solve({ assumptions: away });
console.log(`senior and junior cannot both be away on tue: ${conflict.join('; ')}`);

// One rota for each way to staff Friday, the best first.
const friday = staff.map((person) => works(person, 'fri'));
for await (const other of model.solutions({ distinct: friday })) {
  console.log(`${friday.filter((name) => other.values[name]).join(', ')}: ${other.costs}`);
}
