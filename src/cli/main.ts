#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, InternalError, messageOf } from '../shared/base/errors.js';
import { createProgram } from './program.js';
import {
  complain,
  EXIT_BAD_INPUT,
  EXIT_INTERNAL_ERROR,
  exitOnLostOutput,
  exitWhenFlushed,
} from './terminal.js';

/** Tells the user what went wrong, and returns the exit code. */
function report(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode;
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

// No top-level await: a lazily loaded chunk may import this one, and would wait for it for ever.
void createProgram()
  .parseAsync()
  .then(() => Number(process.exitCode ?? 0), report)
  .then(exitWhenFlushed);
