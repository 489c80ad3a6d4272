/** The plots, as SVG. Names go in as data or titles, never as fields or expressions. */
import { parse, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { PENALTY_FACTOR } from '../runs/run.js';
import { type Analysis, type Heat, secondsToProve, VIRTUAL_BEST } from './analysis.js';
import { printable } from './tables.js';
import type { TracePoint } from './trace-format.js';

/** Okabe and Ito's colours, which the colour-blind can tell apart, and then Paul Tol's. */
const COLOURS = '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #332288 #999933 #882255 #888888';
const SHORTEST_SECONDS = 0.001;

function render(spec: TopLevelSpec): Promise<string> {
  // Descriptions for screen readers would be built as expressions, with the titles inside.
  const config = { aria: false, font: 'sans-serif', axis: { gridColor: '#eee' } };
  return new View(parse(compile(spec, { config }).spec), { renderer: 'none' }).toSVG();
}

function colourScale(contestants: readonly string[]): { domain: string[]; range: string[] } {
  const colours = COLOURS.split(' ');
  return {
    domain: contestants.map(printable),
    range: contestants.map((_, rank) => colours[rank % colours.length]),
  };
}

const onLogScale = (seconds: number): number => Math.max(seconds, SHORTEST_SECONDS);

/** From just below the fastest proof up to `top`. */
function timeScale({ heats, limits }: Analysis, top: number): object {
  const fastest = heats.map(secondsToProve).reduce((a, b) => Math.min(a, b), limits.timeLimit / 2);
  return { type: 'log', domain: [0.8 * onLogScale(fastest), top], nice: false };
}

export function cactusPlot(analysis: Analysis): Promise<string> {
  const { contestants, heats, limits } = analysis;
  const curve = (name: string, times: number[]): object[] =>
    times
      .filter(Number.isFinite)
      .sort((a, b) => a - b)
      .map((seconds, at) => ({ name, solved: at + 1, seconds: onLogScale(seconds) }));
  const { domain, range } = colourScale(contestants);
  const values = domain.flatMap((name, rank) =>
    curve(
      name,
      heats.map((heat) => secondsToProve([heat[rank]])),
    ),
  );
  return render({
    width: 600,
    height: 360,
    data: { values: [...curve(VIRTUAL_BEST, heats.map(secondsToProve)), ...values] },
    mark: { type: 'line', strokeWidth: 1.5, point: { size: heats.length > 200 ? 6 : 24 } },
    encoding: {
      x: {
        field: 'solved',
        type: 'quantitative',
        title: `runs solved, of ${heats.length}`,
        scale: { domain: [0, Math.max(1, heats.length)], nice: false },
        axis: { tickMinStep: 1, format: 'd' },
      },
      y: {
        field: 'seconds',
        type: 'quantitative',
        scale: timeScale(analysis, limits.timeLimit),
        axis: { format: '~g' },
      },
      color: {
        field: 'name',
        title: null,
        scale: { domain: [VIRTUAL_BEST, ...domain], range: ['#000', ...range] },
      },
    },
  });
}

/** The times of the contestants at two ranks. Unsolved runs lie on the far edges. */
export function scatterPlot(analysis: Analysis, first: number, second: number): Promise<string> {
  const { contestants, heats, limits } = analysis;
  const penalty = PENALTY_FACTOR * limits.timeLimit;
  const timeOf = (heat: Heat, rank: number): number =>
    onLogScale(Math.min(secondsToProve([heat[rank]]), penalty));
  const axis = (field: string, rank: number) =>
    ({
      field,
      type: 'quantitative',
      title: printable(contestants[rank]),
      scale: timeScale(analysis, penalty),
      axis: { format: '~g', tickCount: 4, titleLimit: 200 },
    }) as const;
  const lowest = heats.reduce((a, heat) => Math.min(a, secondsToProve(heat)), limits.timeLimit);
  return render({
    width: 200,
    height: 200,
    encoding: { x: axis('x', first), y: axis('y', second) },
    layer: [
      {
        data: { values: [onLogScale(lowest), penalty].map((end) => ({ x: end, y: end })) },
        mark: { type: 'line', color: '#aaa', strokeWidth: 1 },
      },
      {
        data: { values: heats.map((h) => ({ x: timeOf(h, first), y: timeOf(h, second) })) },
        mark: { type: 'circle', color: '#0072b2', opacity: 0.6 },
      },
    ],
  });
}

/** Each contestant's upper bound as a solid line, and its lower bound as a dashed one. */
export function boundsPlot({ contestants }: Analysis, heat: Heat): Promise<string> {
  const values = heat.flatMap(({ contestant, bounds, wallSeconds }) => {
    const [, ...last] = bounds.at(-1) ?? [0, null, null];
    return [...bounds, [wallSeconds, ...last] as const].flatMap(([seconds, lower, upper]) =>
      Object.entries({ lower, upper })
        .filter(([, cost]) => cost !== null)
        .map(([bound, cost]) => ({
          name: printable(contestant),
          bound,
          seconds,
          cost: Number(cost),
        })),
    );
  });
  // The first models are often far worse than the last, and would flatten all that matters.
  const finalCosts = heat.flatMap(({ cost }) => (cost === null ? [] : [Number(cost)]));
  const best =
    finalCosts.length > 0 ? Math.min(...finalCosts) : Math.max(...values.map(({ cost }) => cost));
  // The 1 also keeps the axis from being a single point, whose label would be NaN.
  const domainMax = best + Math.abs(best) + 1;
  return render({
    width: 300,
    height: 180,
    title: { text: printable(heat[0].name), limit: 400, fontSize: 11 },
    data: { values },
    mark: { type: 'line', interpolate: 'step-after', strokeWidth: 1.5, clip: true },
    encoding: {
      x: { field: 'seconds', type: 'quantitative', axis: { tickCount: 5 } },
      y: { field: 'cost', type: 'quantitative', scale: { domainMax }, axis: { format: '~s' } },
      color: { field: 'name', title: null, scale: colourScale(contestants) },
      strokeDash: { field: 'bound', legend: null, scale: { domain: ['upper', 'lower'] } },
    },
  });
}

/** Both bounds of one run, and below them the time that each engine has had. */
export function tracePlot(points: readonly TracePoint[]): Promise<string> {
  // Of ranked costs, the first is drawn.
  const bounds = points.flatMap(({ seconds, cost, bound }) =>
    Object.entries({ 'best model': cost, bound })
      .filter(([, text]) => text !== null)
      .map(([name, text]) => ({ name, seconds, cost: parseFloat(text!) })),
  );
  const times = points.flatMap(({ seconds, engines }) =>
    Object.entries(engines).map(([name, time]) => ({ name: printable(name), seconds, time })),
  );
  const size = { width: 600, height: 220 };
  const end = points[points.length - 1].seconds;
  const x = {
    field: 'seconds',
    type: 'quantitative',
    scale: { domainMin: 0, domainMax: end },
  } as const;
  const names = [...new Set(times.map(({ name }) => name))];
  return render({
    resolve: { scale: { color: 'independent' } },
    vconcat: [
      {
        ...size,
        data: { values: bounds },
        mark: { type: 'line', interpolate: 'step-after', strokeWidth: 1.5 },
        encoding: {
          x,
          y: { field: 'cost', type: 'quantitative', scale: { zero: false } },
          color: { field: 'name', title: null, scale: colourScale(['best model', 'bound']) },
        },
      },
      {
        ...size,
        data: { values: times },
        mark: 'area',
        encoding: {
          x,
          y: { field: 'time', type: 'quantitative', title: 'seconds of search, all threads' },
          color: { field: 'name', title: null, scale: colourScale(names) },
        },
      },
    ],
  });
}
