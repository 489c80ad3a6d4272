// 30 people, 4 weeks, and an early, a late and a night shift. rota.py is the same for CP-SAT.
import { Random } from '../../src/shared/base/random.js';
import { type Comparison, range } from './comparison.js';

const [PEOPLE, WEEKS, NIGHT, REQUESTS] = [30, 4, 2, 500];
const NEEDED = [8, 7, 4];

export function rota(): Comparison {
  const random = new Random(1);
  const [people, days, shifts] = [range(PEOPLE), range(7 * WEEKS), range(NEEDED.length)];
  const requests = range(REQUESTS).map(() => ({
    person: random.below(PEOPLE),
    day: random.below(days.length),
    // A shift that the person wants, or else the day off.
    shift: random.chance(0.6) ? random.below(shifts.length) : null,
    weight: 1 + random.below(5),
  }));

  const works = (person: number, day: number, shift: number): string =>
    `w${person}_${day}_${shift}`;
  const during = (person: number, span: number[]): string[] =>
    span.flatMap((day) => shifts.map((shift) => works(person, day, shift)));
  const lines = people.map((person) => `int extra${person} in 0..4`);
  for (const day of days) {
    for (const shift of shifts) {
      const present = people.map((person) => works(person, day, shift));
      lines.push(`hard: ${present.join(' + ')} = ${NEEDED[shift]}`);
    }
  }
  for (const person of people) {
    for (const day of days) lines.push(`hard: ${during(person, [day]).join(' + ')} <= 1`);
    for (const day of days.slice(1)) {
      const [early, late] = during(person, [day]);
      lines.push(`hard: ${works(person, day - 1, NIGHT)} -> !${early} & !${late}`);
    }
    for (const week of range(WEEKS)) {
      lines.push(
        `hard: 3 <= ${during(person, days.slice(7 * week, 7 * week + 7)).join(' + ')} <= 5`,
      );
    }
    const nights = days.map((day) => works(person, day, NIGHT));
    lines.push(`hard: ${nights.join(' + ')} <= 4 + extra${person}`, `minimize: 3*extra${person}`);
  }
  for (const { person, day, shift, weight } of requests) {
    const wish =
      shift === null ? `!(${during(person, [day]).join(' | ')})` : works(person, day, shift);
    lines.push(`${weight}: ${wish}`);
  }
  const data = JSON.stringify({ people: PEOPLE, weeks: WEEKS, needed: NEEDED, requests });
  return { name: 'rota, 30 people over 4 weeks', lines, peer: 'CP-SAT', program: 'rota.py', data };
}
