#!/usr/bin/env node
import { CommanderError } from 'commander';
import { EXIT, isExpected, reasonOf, UsageError } from './errors';
import { createProgram } from './program';
import { endQuietlyOnClosedPipe, tell } from './terminal';

function exitStatusOf(error: unknown): number {
  // Commander has said what is wrong itself, and it throws after the help and the version too.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.usage;
  if (isExpected(error)) {
    tell('error', reasonOf(error));
    return error instanceof UsageError ? EXIT.usage : EXIT.failure;
  }
  const trace = error instanceof Error ? (error.stack ?? error.message) : String(error);
  for (const line of ['This is a fault in Bytescore:', ...trace.split('\n')]) tell('error', line);
  return EXIT.failure;
}

endQuietlyOnClosedPipe();
createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = exitStatusOf(error);
  });
