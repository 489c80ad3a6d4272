// The size of the search with each technique off and on. It runs on one thread, on generated
// instances, so the counts are the same on every machine.
//
//   npx tsx bench/techniques.ts [ENGINE...]
import { generated } from './lib/product.js';
import { searchSize, settingsOf } from './lib/search-size.js';
import { printHeader, printRow } from './lib/table.js';

const FAMILIES = {
  'Max-2-SAT': 'max-k-sat length=2 variables=60 clauses=500',
  'Max-3-SAT': 'max-k-sat length=3 variables=40 clauses=400',
  'Max-4-SAT': 'max-k-sat length=4 variables=34 clauses=600',
  'Max-Cut': 'max-cut vertices=36 edges=250',
  'small Max-Cut': 'max-cut vertices=20 edges=50',
  'larger Max-2-SAT': 'max-k-sat length=2 variables=90 clauses=1100',
  'Max-Clique': 'max-clique vertices=90 density=0.8',
  'weighted Max-Clique': 'max-clique vertices=80 density=0.8 maxWeight=100',
  'small weighted Max-Clique': 'max-clique vertices=50 density=0.8 maxWeight=100',
  colouring: 'colouring vertices=22 edges=80',
};
const FILES_PER_FAMILY = 2;

/** `maxsatz` as its papers have it, without our additions. */
const PAPER =
  'sortedStarts=false generalised=false unitShifting=false forcing=false extraPasses=0 ' +
  'almostCommonTernary=false longestCycle=3 allTriangles=never binaryFactor=4 neighbourShare=0 ' +
  'longFactor=1';
const NO_RULES = `${PAPER} cycleResolution=false cycleRules=false chainRules=false`;
const PLAIN = `${NO_RULES} failedLiterals=false`;

type Comparison = readonly [
  engine: string,
  technique: string,
  family: keyof typeof FAMILIES,
  /** The settings with the technique off. */
  off: string,
  /** What turns it on, on top of those. Without this, the engine's defaults stand for "on". */
  on?: string,
];

const COMPARISONS: readonly Comparison[] = [
  ['branch-and-cut', 'clique cuts', 'small weighted Max-Clique', 'cliqueCuts=false'],
  ['maxsatz', 'two queues', 'Max-2-SAT', `${PLAIN} propagation=queue`, 'propagation=twoQueues'],
  ['maxsatz', 'failed literals', 'Max-2-SAT', PLAIN, 'failedLiterals=true'],
  [
    'maxsatz',
    'Rules 1 and 2',
    'Max-2-SAT',
    `${PLAIN} almostCommon=false complementaryUnits=false`,
    'almostCommon=true complementaryUnits=true',
  ],
  ['maxsatz', 'Rules 3 and 4', 'Max-3-SAT', PLAIN, 'chainRules=true'],
  ['maxsatz', 'Rules 5 and 6', 'Max-Cut', `${PLAIN} chainRules=true`, 'cycleRules=true'],
  [
    'maxsatz',
    'cycle resolution',
    'Max-2-SAT',
    `${PAPER} cycleResolution=false`,
    'cycleResolution=true',
  ],
  ['maxsatz', 'long clauses count less', 'Max-4-SAT', 'longFactor=1'],
  ['maxsatz', 'all our additions', 'Max-3-SAT', PAPER],
  ['ahmaxsat', 'MPS', 'Max-3-SAT', 'multipleSources=false'],
  ['ahmaxsat', 'SIS', 'Max-3-SAT', 'smallestSubset=false'],
  ['ahmaxsat', 'SIR', 'Max-3-SAT', 'smallestResolvent=false'],
  ['ahmaxsat', 'unit clause subsets', 'Max-3-SAT', 'ternaryPatternSize=0'],
  ['ahmaxsat', 'local max-resolution', 'larger Max-2-SAT', 'localResolution=false'],
  ['ahmaxsat', 'long compensation clauses', 'Max-3-SAT', '', 'longestCompensation=32'],
  ['ahmaxsat', 'failed literals', 'Max-3-SAT', 'failedLiterals=false'],
  ['ahmaxsat', 'extension rules in the bound', 'Max-3-SAT', 'dynamicExtension=false'],
  ['sdp', 'triangle inequalities', 'larger Max-2-SAT', 'triangles=false'],
  ['maxcdcl', 'unlocking', 'Max-Clique', 'unlocking=false'],
  ['maxcdcl', 'unlocking', 'weighted Max-Clique', 'unlocking=false'],
  ['core-guided', 'read-once resolution', 'colouring', 'readOnceSteps=0', 'readOnceSteps=50'],
  [
    'core-guided',
    'read-once resolution on WMSU1',
    'small Max-Cut',
    'relaxation=fu-malik',
    'readOnceSteps=1000',
  ],
  ['core-guided', 'shared subtrees', 'weighted Max-Clique', 'shareCounts=false'],
  ['linear-search', 'cores first', 'colouring', 'coreSlices=0'],
  [
    'linear-search',
    'guided phases',
    'colouring',
    'coreSlices=0 guidedPhases=false',
    'guidedPhases=true',
  ],
];

/** Engines that count conflicts. The others count nodes, and get models from `local-search`. */
const LEARNING = ['linear-search', 'maxcdcl', 'core-guided'];

/** Techniques that are meant to save something else. */
const MEASURES: Partial<Record<string, string>> = {
  MPS: 'propagations',
  SIS: 'subsetClauses',
  SIR: 'compensations',
  'unit clause subsets': 'propagations',
};

function sizeWith(
  engine: string,
  files: readonly string[],
  settings: string,
  measure = 'nodes',
): Promise<number> {
  const set = settingsOf(engine, settings);
  return LEARNING.includes(engine)
    ? searchSize(files, `${engine}.conflicts`, { engines: engine, set })
    : searchSize(files, `${engine}.${measure}`, { engines: `${engine},local-search`, set });
}

const chosen = process.argv.slice(2);
printHeader('Engine', 'Technique', 'Instances', 'Off', 'On');
for (const [engine, technique, family, off, on] of COMPARISONS) {
  if (chosen.length > 0 && !chosen.includes(engine)) continue;
  const files = generated(FAMILIES[family], FILES_PER_FAMILY);
  const measure = MEASURES[technique];
  const without = await sizeWith(engine, files, off, measure);
  const withIt = await sizeWith(engine, files, on ? `${off} ${on}` : '', measure);
  printRow(
    `\`${engine}\``,
    measure ? `${technique}, in \`${measure}\`` : technique,
    family,
    without,
    withIt,
  );
}
