import type { Highs } from 'highs';
import type { Search } from '../../shared/engine/engine.js';

/** What the `load` of an engine returns whose search needs HiGHS. */
export async function withHighs<Context>(
  code: Promise<{ search(context: Context, highs: Highs): Search }>,
): Promise<{ search(context: Context): Search }> {
  const [loaded, { loadHighs, retireHighs }] = await Promise.all([code, import('./runtime.js')]);
  const highs = await loadHighs();
  return {
    *search(context) {
      try {
        return yield* loaded.search(context, highs);
      } catch (error) {
        retireHighs(highs);
        throw error;
      }
    },
  };
}
