import { describe, expect, test } from 'vitest';
import { instanceSubject } from '../../src/formats/instance-subject.js';
import { parse } from '../model/support.js';

/** The cost of every assignment, or "-" where it breaks a hard constraint. */
async function meaningOf(text: string) {
  const warnings: string[] = [];
  const subject = instanceSubject(await parse(text, warnings));
  const costs = Array.from({ length: 2 ** subject.varCount }, (_, bits) => {
    const model = Uint8Array.from({ length: subject.varCount }, (_, at) => (bits >> at) & 1);
    const { cost, brokenHard } = subject.evaluate(model);
    return brokenHard === undefined ? subject.formatCost(cost) : '-';
  });
  return {
    costs: costs.join(' '),
    names: subject.names && [...subject.names.keys()].join(' '),
    warnings,
  };
}

describe('OPB', () => {
  test.each([
    ['min: +2*x1 -3 * x2;\n+1*x1 +1*x2 >= 1;', 'x1 x2'],
    ['* #variable= 2 #constraint= 1\nmin: 2 x0 -3 x1 ;\n1 x0 1 x1 >= 1 ;', 'x0 x1'],
    ['1 take_a 1 b[1,2] >= 1 ;\nmin: 2 take_a -3 b[1,2] ;', 'take_a b[1,2]'],
    ['MIN: 2 X1 -3 X2 ;\n1 X1 1 X2 >= 1 ;', 'X1 X2'],
    ['x1 + x2 > 0;\nmin: 2 x1 -3 x2;', 'x1 x2'],
    ['min: 2 x1 -3 x2;\n-x1 - x2 < 0;', 'x1 x2'],
    ['min: 2 x1 -3 x2;\n1 x1 1 x2 != 0;\x1a', 'x1 x2'],
    ['min: 2 x1 -3 x2;\n1*~x1*~x2 == 0;', 'x1 x2'],
    ['min: 2x1-3x2;\n1x1+1x2-1x1x2=1;', 'x1 x2'],
  ])('reads %j', async (text, names) => {
    expect(await meaningOf(text)).toEqual({ costs: '- 2 -3 -1', names, warnings: [] });
  });

  test.each([
    ['* a; b\nmin: 2 x1 -3 x2\r\n+1 x1 +1 x2 >= 1 * why', '- 2 -3 -1'],
    ['soft:\n[2] 1 x1 >= 1\n[3] 1 x2 >= 1', '5 3 2 0'],
  ])('takes each line for a statement in %j, and says so', async (text, costs) => {
    const warnings = [expect.stringMatching(/^in:1: there is no ";"/)];
    expect(await meaningOf(text)).toMatchObject({ costs, warnings });
  });
});

describe('WCNF+', () => {
  test.each([
    ['p wcnf+ 2 3 10\n10 1 2 <= 1\n2 1 0\n3 2 0\n', '5 3 2 -'],
    [`${'c a long preamble\n'.repeat(500)}P WCNF+ 2 2 9\nH -1 2 >= 2\n4 1 0`, '- - 4 -'],
    ['p cnf+ 2 3\n1 2 <= 0\n1 0\n2 0\n', '2 - - -'],
  ])('reads case %#, with answers as to WCNF', async (text, costs) => {
    expect(await meaningOf(text)).toEqual({ costs, names: undefined, warnings: [] });
  });
});
