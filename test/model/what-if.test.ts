/** Several questions to one model: changes, assumptions, hints, and solutions in order. */
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import * as m from '../../src/index.js';
import { Session } from '../../src/portfolio/session.js';
import { fuzz } from '../support/instances.js';
import * as support from './programs.js';

const { add, build, costsAt, modelsOf, pointOf, pointsOf, programs, settingsOf } = support;
const NAMES = [...support.BOOLEANS, ...support.INTEGERS];
const QUICK = { threads: 1, engines: ['core-guided'] };
/** No search lives on from solve to solve with this engine. */
const COLD = { threads: 1, engines: ['linear-search'] };

/** An integer's value may be out of its range. */
const partialPoints = fc
  .array(fc.tuple(fc.constantFrom(...NAMES), fc.integer({ min: -1, max: 2 })), { maxLength: 3 })
  .map((pairs) =>
    pairs.map(([name, value]) => [name, support.BOOLEANS.includes(name) ? value & 1 : value]),
  )
  .map((pairs): support.Point => Object.fromEntries(pairs));

const keeping = (program: support.Program, fixed: support.Point, names = Object.keys(fixed)) =>
  modelsOf(
    program,
    pointsOf(program).filter((point) => names.every((name) => point[name] === fixed[name])),
  );

test.each([
  [QUICK, 50],
  [COLD, 12],
])(
  'a model that grows between questions agrees with brute force under %j',
  async (options, runs) => {
    const seen = { optima: 0, failures: 0 };
    const questions = fc.array(fc.tuple(partialPoints, partialPoints, fc.boolean()), {
      minLength: 7,
      maxLength: 7,
    });
    const property = fc.asyncProperty(programs(), questions, async ({ ranges, lines }, asked) => {
      const model = build({ ranges, lines: [] });
      for (const [index, line] of lines.entries()) {
        add(model, line, String(index));
        const program = { ranges, lines: lines.slice(0, index + 1) };
        const [fixed, hint, explain] = asked[index];
        const start = explain ? settingsOf(hint) : undefined;
        const answer = await model.solve({
          ...options,
          assumptions: settingsOf(fixed),
          start,
          explain,
        });
        const best = keeping(program, fixed).at(0);
        expect(answer.costs?.map(Number)).toEqual(best?.costs);
        expect(answer.status).toBe(best ? 'optimal' : 'unsatisfiable');
        if (best) {
          expect(pointOf(answer)).toMatchObject(fixed);
          expect(costsAt(program, pointOf(answer))).toEqual(best.costs);
          seen.optima++;
          continue;
        }
        const failed = [...answer.failedAssumptions!];
        expect(keeping(program, fixed, failed)).toEqual([]);
        seen.failures++;
        if (!explain) continue;
        failed.forEach((_, i) =>
          expect(keeping(program, fixed, failed.toSpliced(i, 1))).not.toEqual([]),
        );
        const members = answer.conflict!.map((label) => lines[Number(label)]);
        const modelsWith = (some: support.Line[]) =>
          keeping({ ranges, lines: some }, fixed, failed);
        expect(modelsWith(members)).toEqual([]);
        members.forEach((_, i) => expect(modelsWith(members.toSpliced(i, 1))).not.toEqual([]));
      }
    });
    await fc.assert(property, fuzz(runs));
    expect(Math.min(seen.optima, seen.failures)).toBeGreaterThan(runs / 2);
  },
);

test.each([
  [QUICK, 30],
  [COLD, 6],
])('solutions come in order of cost, and none is missed, under %j', async (options, runs) => {
  let listed = 0;
  const subsets = fc.option(fc.subarray(NAMES, { maxLength: 2 }), { nil: undefined });
  const property = fc.asyncProperty(programs(), subsets, async (program, distinct) => {
    const keyOf = (point: support.Point) => (distinct ?? NAMES).map((name) => point[name]).join();
    const wanted = new Map<string, number[]>();
    for (const { point, costs } of modelsOf(program))
      if (!wanted.has(keyOf(point))) wanted.set(keyOf(point), costs);
    const found = new Map<string, number[]>();
    for await (const answer of build(program).solutions({ ...options, distinct })) {
      const point = pointOf(answer);
      expect([answer.status, found.has(keyOf(point))]).toEqual(['optimal', false]);
      expect(answer.costs!.map(Number)).toEqual(costsAt(program, point));
      if (found.set(keyOf(point), costsAt(program, point)!).size === 12) break;
    }
    expect([...found.values()]).toEqual([...wanted.values()].slice(0, 12));
    listed += found.size;
  });
  await fc.assert(property, fuzz(runs));
  expect(listed).toBeGreaterThan(runs);
});

const ring = (size: number) => {
  const model = new m.Model();
  for (let i = 0; i < size; i++)
    model.hard(m.or(`v${i}`, `v${(i + 1) % size}`)).soft(1 + (i % 3), m.not(`v${i}`));
  return model;
};

test('a second solve pays for the cores of the first', async () => {
  const model = ring(21);
  await model.solve(QUICK);
  const { engines } = await model.hard(m.or('v3', 'new')).solve(QUICK);
  expect(engines[0].counters.keptCores).toBeGreaterThan(0);
});

test('a hint that breaks a constraint is kept as far as it can be', async () => {
  const model = new m.Model()
    .int('x', 0, 50)
    .hard(m.atMost(1, 'a', 'b'))
    .hard(m.implies('c', 'd'));
  const start = { a: true, b: true, c: true, x: 37 };
  const { foundBy, values, integers } = await model.solve({ ...QUICK, start });
  expect([foundBy, values!.a !== values!.b, values!.d, integers]).toEqual([
    'start',
    true,
    true,
    { x: 37 },
  ]);
});

test('solves of one model may overlap', async () => {
  const model = ring(5);
  const answers = await Promise.all(
    [true, false].map((v2) => model.solve({ ...QUICK, assumptions: { v2 } })),
  );
  expect(answers.map(({ cost }) => cost)).toEqual(['5', '4']);
});

test('a list that is stopped says so in its last entry', async () => {
  const stop = new AbortController();
  const statuses = [];
  for await (const { status } of ring(5).solutions({ ...QUICK, signal: stop.signal })) {
    statuses.push(status);
    stop.abort();
  }
  expect(statuses).toEqual(['optimal', 'unknown']);
});

test.each([
  [{ assumptions: { w: true } }, /^assumptions: there is no variable "w"/],
  [{ assumptions: ['a'] }, /^assumptions: expected values by name/],
  [{ start: { a: 1 } }, /^start: "a" is a Boolean, so it cannot be 1/],
  [{ start: { x: 0.5 } }, /^start: "x": expected a whole number/],
  [{ distinct: ['w'] }, /there is no variable "w"/],
])('refuses %j', (options, message) =>
  expect(
    new m.Model()
      .int('x', 0, 1)
      .hard('a')
      .solutions(options as never)
      .next(),
  ).rejects.toThrow(message),
);

test('an engine that has beaten the session has the next problem to itself', async () => {
  const model = new m.Model();
  const seats = Array.from({ length: 13 }, (_, guest) =>
    Array.from({ length: 12 }, (_, seat) => `${guest} at ${seat}`),
  );
  for (const own of seats) model.soft(1, m.or(own));
  for (const seat of seats[0].keys())
    model.hard(
      m.not(
        m.atLeast(
          2,
          seats.map((own) => own[seat]),
        ),
      ),
    );
  const options = {
    threads: 1,
    engines: ['ilp', 'core-guided'],
    options: { 'core-guided': { atMostOnes: false } },
  };
  expect(await model.solve(options)).toMatchObject({ cost: '1', provedBy: 'ilp' });
  const { search } = Session.prototype;
  const favourites: (string | undefined)[] = [];
  const spy = vi.spyOn(Session.prototype, 'search');
  spy.mockImplementationOnce(function (this: Session, stage, setting, race) {
    return search.call(this, stage, setting, (favourite) => {
      favourites.push(favourite?.name);
      return race(favourite);
    });
  });
  const { cost } = await model.solve({ ...options, assumptions: { '0 at 0': false } });
  expect([cost, favourites[0]]).toEqual(['1', 'ilp']);
});
