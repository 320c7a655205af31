#!/usr/bin/env node
import { parentPort, workerData } from 'node:worker_threads';
import { CommanderError } from 'commander';
import { EXIT, isExpected, reasonOf, UsageError } from './errors';
import type { ThreadSetUp } from './export-threads';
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

const port = parentPort;
if (port) {
  void import('./export-thread').then(({ serve }) => serve(port, workerData as ThreadSetUp));
} else {
  endQuietlyOnClosedPipe();
  createProgram()
    .parseAsync()
    .catch((error: unknown) => {
      process.exitCode = exitStatusOf(error);
    });
}
