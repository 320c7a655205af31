import { plural } from '../../base/numbers';
import type { Row } from '../../model/listing';
import type { CommandSummary, NoteSpan, Spread, Tally, TraceSummary } from '../../model/trace';
import { noteName, showDuration, showTimes } from './music-terms';

/** How the meaning of a conditional command starts. Once the command has run, its outcome stands there instead. */
export const IF_SO = 'If so: ';

function showLength(ticks: number, { ticksPerBeat, beatsPerBar }: TraceSummary, row: Row): string {
  const bars = ticks / (ticksPerBeat * beatsPerBar);
  if (Number.isInteger(bars)) return plural(bars, 'bar');
  const beats = ticks / ticksPerBeat;
  if (Number.isInteger(beats * 2)) return plural(beats, 'beat');
  return beats >= 4 ? showDuration(ticks, row) : plural(ticks, 'tick');
}

function showPlace(tick: number, { ticksPerBeat, beatsPerBar }: TraceSummary): string {
  if (tick === 0) return 'the start';
  if (!(ticksPerBeat > 0)) return `tick ${tick}`;
  const beat = Math.floor(tick / ticksPerBeat);
  const bar = `bar ${Math.floor(beat / beatsPerBar) + 1}`;
  if (beat === 0) return `tick ${tick}`;
  return beat % beatsPerBar === 0 ? bar : `${bar}, beat ${(beat % beatsPerBar) + 1}`;
}

function showSpread({ least, most, first, count }: Spread): string {
  if (least === most) return String(least);
  return count === first.length ? first.join(', ') : `${least} to ${most}`;
}

function showNotes({ count, lowest, highest }: NoteSpan): string {
  if (count === 0) return 'no notes';
  const range =
    lowest === highest ? `on ${noteName(lowest)}` : `from ${noteName(lowest)} to ${noteName(highest)}`;
  return `${plural(count, 'note')} ${range}`;
}

function showTally({ yes, of }: Tally, always: string, never: string): string {
  return yes === of ? always : yes === 0 ? never : `${always} ${yes} of ${of} times`;
}

function flowMeaning(summary: CommandSummary, trace: TraceSummary, row: Row): string | undefined {
  const { passage, plays = 1, uses, backTo, callers } = summary;
  if (backTo !== undefined) return `Loop back to ${showPlace(backTo, trace)}`;
  if (callers !== undefined && row.opcode.kind === 'flow' && !passage)
    return callers === 1 ? 'Back to its one caller' : `Back to one of its ${callers} callers`;
  if (!passage) return undefined;
  const { ticks, notes, commands } = passage;
  const length = ticks > 0 ? showLength(ticks, trace, row) : plural(commands, 'command');
  const content =
    notes > 0 ? `${length} with ${plural(notes, 'note')}` : ticks > 0 ? `${length} with no notes` : length;
  if (uses === undefined && summary.plays === undefined) return `Start a loop of ${content}`;
  const repeats = plays === 1 ? '' : `, ${plays === 'for ever' ? plays : showTimes(plays)}`;
  const use = uses === undefined ? '' : `; used ${showTimes(uses)}`;
  return `${ticks > 0 || notes > 0 ? 'Play' : 'Run'} ${content}${repeats}${use}`;
}

/** What a command's values came to. A value that it states itself is not said again. */
function valuesOutcome(
  { test, drawn, read, written }: CommandSummary,
  isAgainstNumber = false,
): string | undefined {
  if (test) {
    const [left, right] = [showSpread(test.left), showSpread(test.right)];
    return `${showTally(test, 'yes', 'no')}, ${isAgainstNumber ? `it is ${left}` : `${left} against ${right}`}`;
  }
  if (written && read) return `now ${showSpread(written)}`;
  if (drawn) return `drew ${showSpread(drawn)}`;
  return read && `it is ${showSpread(read)}`;
}

export function isSkipped({ taken }: CommandSummary): boolean {
  return taken?.yes === 0;
}

/** A row's meaning, told by what it did in the song. `plain` is its meaning by itself. */
export function withOutcome(plain: string, row: Row, trace: TraceSummary | undefined): string {
  const summary = trace?.commands[row.offset];
  // What a bank says of a program tells more than its notes do, and both would not fit.
  const notes = row.remark === undefined ? trace?.notes[row.offset] : undefined;
  if (notes && !summary?.taken && !summary?.drawn && !summary?.read) return `${plain} → ${showNotes(notes)}`;
  if (!summary) return plain;
  const { taken, test, drawn, read } = summary;
  const flow = flowMeaning(summary, trace, row);
  const action =
    (flow && row.effectiveValues && row.remark ? `${flow} (${row.remark})` : flow) ??
    (taken && plain.startsWith(IF_SO) ? plain.slice(IF_SO.length) : plain);
  const isAgainstNumber = !drawn && read?.count === test?.of && row.values.includes(test?.right.least ?? NaN);
  const values = isSkipped(summary) && !test ? undefined : valuesOutcome(summary, isAgainstNumber);
  const told = values === undefined ? action : `${action} → ${values}`;
  return taken ? `${showTally(taken, 'Taken', 'Skipped')}: ${told}` : told;
}
