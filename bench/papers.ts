// The main comparisons of the papers behind lazy, max-dpll, minimaxsat and max-dp, on generated
// instances of their kinds. Each engine runs alone on one thread, without simplification, so the
// counts are the same on every machine.
//
//   npx tsx bench/papers.ts [ENGINE...]
import { generated } from './lib/product.js';
import { searchSize, settingsOf } from './lib/search-size.js';
import { printHeader, printRow } from './lib/table.js';

const LAZY_BASIC = 'star=false almostCommon=false unitPropagation=false complementaryUnits=false';
const UNPROBED = 'probing=false';

interface Experiment {
  readonly engine: string;
  readonly counter: string;
  /** Recipes for `maxfolio generate`, by the title of their column. */
  readonly families: Readonly<Record<string, string>>;
  /** Settings, by the title of their row. A later value for an option replaces an earlier one. */
  readonly variants: Readonly<Record<string, string>>;
}

const EXPERIMENTS: readonly Experiment[] = [
  {
    engine: 'lazy',
    counter: 'nodes',
    families: { 'weighted Max-2-SAT': 'max-k-sat length=2 variables=40 clauses=400 maxWeight=10' },
    variants: {
      basic: LAZY_BASIC,
      'with unit propagation': `${LAZY_BASIC} unitPropagation=true`,
      'with complementary units': `${LAZY_BASIC} complementaryUnits=true`,
      'with almost common clauses': `${LAZY_BASIC} almostCommon=true`,
      'with the star rule': `${LAZY_BASIC} star=true`,
      'with all': '',
    },
  },
  {
    engine: 'max-dpll',
    counter: 'nodes',
    families: {
      'Max-2-SAT': 'max-k-sat length=2 variables=40 clauses=180',
      'Max-Clique': 'max-clique vertices=50 density=0.9',
    },
    variants: {
      'Max-DPLL-1': 'neighbourhood=false chain=false cycle=false',
      '2: and neighbourhood resolution': 'chain=false cycle=false',
      '3: and chain resolution': 'cycle=false',
      '4: and cycle resolution': '',
    },
  },
  {
    engine: 'minimaxsat',
    counter: 'nodes',
    families: {
      'Max-2-SAT': 'max-k-sat length=2 variables=60 clauses=500',
      'Max-Cut': 'max-cut vertices=36 edges=200',
    },
    variants: {
      'K = 0, subtraction only': `${UNPROBED} largestResolvent=0`,
      'K = 1': `${UNPROBED} largestResolvent=1`,
      'K = 2': `${UNPROBED} largestResolvent=2`,
      'K = 3': UNPROBED,
      'K = 8': `${UNPROBED} largestResolvent=8`,
      'K = 3 and probing': '',
      'the same in input order': 'branching=none',
    },
  },
  {
    // Its papers have no experiments. They claim time linear in length and exponential in width.
    engine: 'max-dp',
    counter: 'resolutions',
    families: {
      '4 by 100': 'grid rows=4 columns=100',
      '4 by 400': 'grid rows=4 columns=400',
      '6 by 100': 'grid rows=6 columns=100',
    },
    variants: { 'max-resolution alone': 'splitting=false', 'with splitting': '' },
  },
];

async function printExperiment({ engine, counter, families, variants }: Experiment): Promise<void> {
  const columns = Object.values(families).map((recipe) => generated(recipe, 1));
  printHeader(`\`${engine}\`, ${counter}`, ...Object.keys(families));
  for (const [name, settings] of Object.entries(variants)) {
    const setUp = {
      engines: engine,
      set: settingsOf(engine, `simplify.enabled=false ${settings}`),
    };
    const sizes: number[] = [];
    for (const files of columns) sizes.push(await searchSize(files, `${engine}.${counter}`, setUp));
    printRow(name, ...sizes);
  }
}

const chosen = process.argv.slice(2);
for (const experiment of EXPERIMENTS) {
  if (chosen.length === 0 || chosen.includes(experiment.engine)) await printExperiment(experiment);
}
