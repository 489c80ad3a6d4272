// A week's staff rota. Run: node examples/rota.mjs
import { and, atMost, exactly, Model, not } from 'maxfolio';

const staff = ['senior', 'junior', 'trainee', 'temp'];
const days = ['mon', 'tue', 'wed', 'thu', 'fri'];
const works = (person, day) => `${person} works ${day}`;

const model = new Model();
for (const day of days) {
  const present = staff.map((person) => works(person, day));
  model.hard(exactly(2, present), `two on ${day}`);
  model.hard(not(and(works('trainee', day), works('temp', day))), `a lead on ${day}`);
  model.soft(1.5, not(works('temp', day)), `no agency fee on ${day}`);
}
for (const person of staff) {
  const week = days.map((day) => works(person, day));
  model.hard(atMost(3, week), `${person} works three days at most`);
}
model.soft(4, not(works('senior', 'fri')), 'senior is off on fri');
model.soft(3, not(works('junior', 'fri')), 'junior is off on fri');
model.soft(2, and(works('trainee', 'mon'), works('senior', 'mon')), 'induction on mon');

const { status, cost, values, givenUp, conflict } = await model.solve({ timeLimit: 10 });
if (conflict) console.log(`These rules conflict: ${conflict.join('; ')}`);
if (values) {
  for (const day of days) {
    console.log(`${day}: ${staff.filter((person) => values[works(person, day)]).join(', ')}`);
  }
}
console.log(`${status}, cost ${cost}, given up: ${givenUp.join('; ')}`);
