import { setImmediate } from 'node:timers/promises';
import { hex, hexOffset, plural } from '../core/base/numbers';
import type { Diagnostic, Severity } from '../core/model/diagnostic';
import type { Work } from '../core/song/export/job/work';
import { EXIT, reasonOf } from './errors';

/** Controls, and the marks that reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const PROGRESS_INTERVAL_MS = 200;
const PROGRESS_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';

let isProgressShown = false;
const told = new Set<string>();
let kept: Message[] | undefined;

export interface Message {
  readonly severity: Severity;
  readonly text: string;
  /** Only the first message with this key is said. */
  readonly key?: string;
}

/** One line of text that cannot steer a terminal. Its escapes are also those of JSON. */
function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${hex(character.charCodeAt(0), 4)}`);
}

export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

/** A line on standard error. */
export function say(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

/** For a thread: from now on messages go into this array, for the main thread to say in their turn. */
export function keepMessages(): Message[] {
  return (kept = []);
}

export function tellAgain(message: Message): void {
  const { severity, text, key } = message;
  if (key !== undefined && told.has(key)) return;
  if (key !== undefined) told.add(key);
  if (kept) kept.push(message);
  else say(`${severity}: ${text}`);
}

export function tell(severity: Severity, text: string): void {
  tellAgain({ severity, text });
}

/** For what every song of a batch would say again. */
export function tellOnce(severity: Severity, text: string): void {
  tellAgain({ severity, text, key: text });
}

/** Songs with one `source` share their bytes and may all run into a problem, which is then told once. */
export function tellDiagnostics(subject: string, diagnostics: readonly Diagnostic[], source?: string): void {
  for (const { severity, offset, message } of diagnostics) {
    const text = `${hexOffset(offset)}: ${message}`;
    if (severity !== 'info')
      tellAgain({ severity, text: `${subject}: ${text}`, key: source && `${source}\n${text}` });
  }
}

export function tellWritten(count: number, folder: string): void {
  say(`Wrote ${plural(count, 'file')} to ${folder}`);
}

/** Lines on standard output. */
export function print(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${line}\n`).join(''));
}

/** Rows as lines, with each column but the last as wide as its widest cell, up to `widest` characters. */
export function columns(rows: readonly (readonly string[])[], widest = 40): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach(
      (cell, column) => (widths[column] = Math.max(widths.at(column) ?? 0, Math.min(widest, cell.length))),
    );
  }
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

/** Shows a bar on a terminal, once the work has taken long enough to need one. Pausing lets signals in. */
export function terminalWork(): Work {
  let shownAt = Date.now();
  return {
    progress(fraction) {
      if (!process.stderr.isTTY || Date.now() - shownAt < PROGRESS_INTERVAL_MS) return;
      shownAt = Date.now();
      isProgressShown = true;
      const bar = '#'.repeat(Math.floor(fraction * PROGRESS_WIDTH)).padEnd(PROGRESS_WIDTH, '-');
      process.stderr.write(`${CLEAR_LINE}[${bar}] ${Math.floor(100 * fraction)}%`);
    },
    pause: () => setImmediate(),
  };
}

/** A reader such as `head` closes the pipe when it has had enough, which is no fault. */
export function endQuietlyOnClosedPipe(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
    tell('error', `Standard output: ${reasonOf(error)}`);
    process.exit(EXIT.failure);
  });
  // With nobody to hear warnings, the files are still wanted.
  process.stderr.on('error', () => undefined);
  process.on('exit', clearProgress);
}
