#!/usr/bin/env node
import { InputError, InternalError, messageOf } from '../shared/base/errors.js';
import { addressSpaceLimit, NO_TRAP_HANDLER } from '../shared/base/system.js';
import { run as runSolve } from './commands/solve.js';
import {
  complain,
  EXIT_BAD_INPUT,
  EXIT_INTERNAL_ERROR,
  exitOnLostOutput,
  exitWhenFlushed,
} from './terminal.js';

/** Tells the user what went wrong, and returns the exit code. */
function report(error: unknown): number {
  if (error instanceof InputError) {
    complain(error.message);
    return EXIT_BAD_INPUT;
  }
  const isUnforeseen = error instanceof Error && !(error instanceof InternalError);
  complain(`internal error: ${(isUnforeseen && error.stack) || messageOf(error)}`);
  return EXIT_INTERNAL_ERROR;
}

exitOnLostOutput();
// Node would exit with 1, which means bad input.
process.on('uncaughtException', (error) => void exitWhenFlushed(report(error)));

async function main(): Promise<number> {
  const limit = addressSpaceLimit();
  if (process.execArgv.includes(NO_TRAP_HANDLER)) process.on('disconnect', () => process.exit());
  else if (limit < Infinity) return (await import('./relaunch.js')).relaunch(limit);
  // A lone path, as an evaluation passes it, leaves nothing to parse, and the parser is slow to load.
  const [first, ...others] = process.argv.slice(2);
  if (others.length === 0 && /^(?!-).*[./]/.test(first ?? '')) return runSolve(first, {});
  return (await import('./program.js')).runProgram();
}

// No top-level await: a lazily loaded chunk may import this one, and would wait for it for ever.
void main().catch(report).then(exitWhenFlushed);
