// The size of the search with each technique off and on. It runs on one thread, on generated
// instances, so the counts are the same on every machine.
//
//   node bench/techniques.js [ENGINE...]
import { generated, solveFile, sum } from './lib/product.js';
import { printHeader, printRow } from './lib/table.js';

const FAMILIES = {
  'Max-2-SAT': 'max-k-sat length=2 variables=60 clauses=500',
  'Max-3-SAT': 'max-k-sat length=3 variables=40 clauses=400',
  'Max-Cut': 'max-cut vertices=36 edges=250',
  'larger Max-2-SAT': 'max-k-sat length=2 variables=90 clauses=1100',
  'Max-Clique': 'max-clique vertices=90 density=0.8',
  'weighted Max-Clique': 'max-clique vertices=80 density=0.8 maxWeight=100',
  colouring: 'colouring vertices=22 edges=80',
};
const FILES_PER_FAMILY = 2;

/** `maxsatz` as its papers have it, without our additions. */
const PAPER =
  'sortedStarts=false generalised=false unitShifting=false forcing=false extraPasses=0 ' +
  'almostCommonTernary=false longestCycle=3 allTriangles=never binaryFactor=4 neighbourShare=0';
const NO_RULES = `${PAPER} cycleResolution=false cycleRules=false chainRules=false`;
const PLAIN = `${NO_RULES} failedLiterals=false`;

/** Each row is [engine, technique, family, settings with it off, what turns it on]. */
const COMPARISONS = [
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
  ['maxsatz', 'all our additions', 'Max-3-SAT', PAPER],
  ['ahmaxsat', 'MPS', 'Max-3-SAT', 'multipleSources=false'],
  ['ahmaxsat', 'SIS', 'Max-3-SAT', 'smallestSubset=false'],
  ['ahmaxsat', 'SIR', 'Max-3-SAT', 'smallestResolvent=false'],
  ['ahmaxsat', 'unit clause subsets', 'Max-3-SAT', 'ternaryPatternSize=0'],
  ['ahmaxsat', 'local max-resolution', 'larger Max-2-SAT', 'localResolution=false'],
  ['ahmaxsat', 'failed literals', 'Max-3-SAT', 'failedLiterals=false'],
  ['ahmaxsat', 'extension rules in the bound', 'Max-3-SAT', 'dynamicExtension=false'],
  ['sdp', 'triangle inequalities', 'larger Max-2-SAT', 'triangles=false'],
  ['maxcdcl', 'unlocking', 'Max-Clique', 'unlocking=false'],
  ['maxcdcl', 'unlocking', 'weighted Max-Clique', 'unlocking=false'],
  ['core-guided', 'read-once resolution', 'colouring', 'readOnceSteps=0', 'readOnceSteps=50'],
];

const files = {};

function searchSize(engine, family, settings) {
  const learns = engine === 'maxcdcl' || engine === 'core-guided';
  const setup = {
    engines: learns ? engine : `${engine},local-search`,
    threads: 1,
    limit: 600,
    set: settings.split(' ').flatMap((setting) => (setting ? [`${engine}.${setting}`] : [])),
  };
  files[family] ??= generated(FAMILIES[family], FILES_PER_FAMILY);
  return sum(
    files[family].map((file) => {
      const { counters } = solveFile(file, setup).engines.find(({ name }) => name === engine);
      return learns ? counters.conflicts : counters.nodes;
    }),
  );
}

const chosen = process.argv.slice(2);
printHeader('Engine', 'Technique', 'Instances', 'Off', 'On');
for (const [engine, technique, family, off, on] of COMPARISONS) {
  if (chosen.length > 0 && !chosen.includes(engine)) continue;
  // Without settings that turn it on, "on" is the engine's defaults.
  const sizes = [off, on ? `${off} ${on}` : ''].map((it) => searchSize(engine, family, it));
  printRow(`\`${engine}\``, technique, family, ...sizes);
}
