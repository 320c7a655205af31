import { ALIGN } from '../../../kit/listing/commands';
import { encode } from '../../../kit/statements/encode';
import { asCommand, command, commandsOf } from '../../../kit/statements/statements';
import type { CommandStatement, Report, Statement } from '../../../model/program';
import { MOST_SONGS, tempoOffset } from '../layout/structure';
import * as field from '../opcodes/header';
import { expandEvents } from './events';
import { type SongStatements, splitSongs } from './statements';
import { type Timeline, Timer } from './timeline';

/** These may stand anywhere in a song's text, and none is stored where it stands. */
const GATHERED = new Set([
  field.TEMPO_COUNT,
  field.EVENT_START,
  field.TEMPO_LOOP,
  field.TEMPO_LENGTH,
  field.TEMPO,
  field.TEMPO_DELAY,
  field.TEMPO_OVERHANG,
]);

interface Tempo {
  readonly statement: CommandStatement;
  /** Its `.tempolength`, if the text gives one. */
  readonly length?: CommandStatement;
  readonly start: number;
}

const isGathered = (statement: Statement): boolean =>
  statement.type === 'command' && GATHERED.has(statement.opcode);

/** The tempos among a song's statements, each with the tick at which it starts. */
function placeTempos(statements: readonly Statement[], { ticks }: Timeline): Tempo[] {
  const tempos: Tempo[] = [];
  let eventsAbove = 0;
  let delay = 0;
  let length: CommandStatement | undefined;
  for (const statement of statements) {
    if (!isGathered(statement)) {
      eventsAbove++;
      if (statement.type === 'command') delay = 0;
      continue;
    }
    const tempo = asCommand(statement, field.TEMPO);
    if (tempo) {
      const last = tempos.at(-1);
      let start = 0;
      if (last?.length) start = last.start + last.length.args[0].value;
      else if (last) start = Math.max(last.start, ticks[eventsAbove] + delay);
      tempos.push({ statement: tempo, length, start });
      length = undefined;
    }
    length = asCommand(statement, field.TEMPO_LENGTH) ?? length;
    delay = asCommand(statement, field.TEMPO_DELAY)?.args[0].value ?? 0;
  }
  return tempos;
}

/** The index of the entry that starts with the loop. If none does, the tempo in force there is split in two. */
function splitAtLoop(tempos: Tempo[], loopStart: number): number {
  const index = tempos.findLastIndex(({ start }) => start <= loopStart);
  const { statement, start } = tempos[index];
  if (start === loopStart) return index;
  const repeat = { ...command(field.TEMPO), args: statement.args, line: statement.line };
  tempos.splice(index, 1, { statement, start }, { statement: repeat, start: loopStart });
  return index + 1;
}

/** A `.tempoloop` as written, with its label turned into the offset of the first tempo below that label. */
function resolveTempoLoop(
  written: CommandStatement,
  body: readonly Statement[],
  report: Report,
): CommandStatement {
  const { label } = written.args[0];
  if (label === undefined) return written;
  const place = body.findIndex((each) => each.type === 'label' && each.name === label);
  if (place < 0) report(written, `"${label}" is not a label in this song.`);
  const above = commandsOf(body.slice(0, Math.max(0, place)), field.TEMPO).length;
  const entry = Math.min(above, commandsOf(body, field.TEMPO).length - 1);
  return { ...written, args: [{ value: tempoOffset(entry) }] };
}

function expandSong(song: SongStatements, timer: Timer, report: Report): Statement[] {
  const { resolution, body } = song;
  const statements = expandEvents(song, report);
  const events = statements.filter((statement) => !isGathered(statement));
  // What is wrong with the events is reported when the whole file is stored.
  const timeline = timer.time(encode(events, () => undefined));
  const tempos = placeTempos(statements, timeline);
  if (tempos.length === 0) {
    report(resolution, 'A song needs at least one ".tempo".');
    return [resolution, ...events];
  }
  const fields = body.filter(isGathered);
  const written = (opcode: CommandStatement['opcode']): CommandStatement | undefined => {
    const all = commandsOf(fields, opcode);
    for (const other of all.slice(1)) report(other, `A song has only one "${opcode.mnemonic}".`);
    return all.at(0);
  };
  const writtenLoop = written(field.TEMPO_LOOP);
  const loopEntry =
    writtenLoop || timeline.loopStart === undefined ? 0 : splitAtLoop(tempos, timeline.loopStart);
  const listEnd = timeline.endTick + (written(field.TEMPO_OVERHANG)?.args[0].value ?? 0);
  const entries = tempos.flatMap(({ statement, length, start }, index) => {
    const ticks = Math.max(0, (tempos.at(index + 1)?.start ?? listEnd) - start);
    return [length ?? { ...command(field.TEMPO_LENGTH, ticks), line: statement.line }, statement];
  });
  const derived = (opcode: CommandStatement['opcode'], value: number): CommandStatement => ({
    ...command(opcode, value),
    line: resolution.line,
  });
  // The events always follow the tempo list, so a label can mean nothing else.
  const eventStart = written(field.EVENT_START);
  return [
    resolution,
    written(field.TEMPO_COUNT) ?? derived(field.TEMPO_COUNT, tempos.length),
    eventStart && eventStart.args[0].label === undefined
      ? eventStart
      : derived(field.EVENT_START, tempoOffset(tempos.length)),
    writtenLoop
      ? resolveTempoLoop(writtenLoop, body, report)
      : derived(field.TEMPO_LOOP, tempoOffset(loopEntry)),
    ...entries,
    ...events,
  ];
}

function checkBank(preamble: readonly Statement[], songs: readonly SongStatements[], report: Report): void {
  const pointers = commandsOf(preamble, field.SONG_POINTER);
  const songLabels = new Set(
    songs.flatMap(({ labels }) => labels.flatMap((each) => (each.type === 'label' ? [each.name] : []))),
  );
  for (const pointer of pointers) {
    const { label } = pointer.args[0];
    if (label !== undefined && !songLabels.has(label)) {
      report(pointer, `"${label}" is not the label of a song: a ".resolution" must follow it directly.`);
    }
  }
  const excess = pointers.at(MOST_SONGS) ?? songs.at(MOST_SONGS)?.resolution;
  if (excess) report(excess, `A bank holds at most ${MOST_SONGS} songs.`);
  if (pointers.length === 0 && songs.length > 1) {
    report(songs[1].resolution, 'Several songs make a bank: list each at the top, as ".song Label".');
  }
  const stray = preamble.find(
    (each) =>
      each.type === 'command' &&
      each.opcode.kind !== 'data' &&
      ![field.SONG_COUNT, field.SONG_POINTER].includes(each.opcode),
  );
  if (stray) report(stray, 'This is outside any song. A song starts with ".resolution".');
  for (const { body } of songs) {
    for (const late of [...commandsOf(body, field.SONG_COUNT), ...commandsOf(body, field.SONG_POINTER)]) {
      report(late, "The bank's list must come before its first song.");
    }
  }
}

export function expand(statements: readonly Statement[], report: Report): Statement[] {
  const { preamble, songs } = splitSongs(statements);
  checkBank(preamble, songs, report);
  const pointers = commandsOf(preamble, field.SONG_POINTER).length;
  const needsCount = pointers > 0 && commandsOf(preamble, field.SONG_COUNT).length === 0;
  const timer = new Timer();
  const top: Statement[] = needsCount ? [command(field.SONG_COUNT, pointers)] : [];
  return top.concat(
    preamble,
    ...songs
      .slice(0, MOST_SONGS)
      .flatMap((song) => [[command(ALIGN, 2)], song.labels, expandSong(song, timer, report)]),
  );
}
