import { programUses } from '../../../kit/instruments/usage';
import { DiagnosticList } from '../../../kit/listing/diagnostic-list';
import { noteName } from '../../../kit/listing/music-terms';
import type { Diagnostic } from '../../../model/diagnostic';
import { type Controller, IdleListener } from '../../../model/engine';
import type { Performance } from '../../../model/performance';
import type { Song } from '../../../model/song';
import { fileFault, sampleFault } from '../bank/faults';
import { Bank, KEY_COUNT } from '../bank/sbnk';
import { Survey } from '../decode/survey';
import type { Code } from '../layout/file-layout';
import { TRACK_COUNT } from '../layout/instruction';
import { FRAMES_PER_SECOND } from '../layout/timing';
import { NdsSequencer } from '../sequencer/sequencer';

/** How much of a song that neither ends nor loops is looked through. */
const MOST = { frames: 600 * FRAMES_PER_SECOND, commands: 500_000 };

/** Collects the first command to play each key of each program. */
class KeysPlayed extends IdleListener {
  /** By program times KEY_COUNT, plus key. */
  readonly commands = new Map<number, number>();
  commandCount = 0;
  hasLooped = false;
  private offset = 0;
  private readonly banks = new Array<number>(TRACK_COUNT).fill(0);
  private readonly programs = new Array<number>(TRACK_COUNT).fill(0);

  override command(_track: number, offset: number): void {
    this.offset = offset;
    this.commandCount++;
  }

  override control(track: number, controller: Controller, value: number): void {
    if (controller === 'bank') this.banks[track] = value;
    if (controller === 'program') this.programs[track] = (this.banks[track] << 7) + value;
  }

  override noteOn(track: number, key: number): number {
    const id = this.programs[track] * KEY_COUNT + key;
    if (!this.commands.has(id)) this.commands.set(id, this.offset);
    return 0;
  }

  override loop(): void {
    this.hasLooped = true;
  }
}

function keysPlayed({ steering }: Song, code: Code): Map<number, number> {
  const keys = new KeysPlayed();
  const sound = { timing: 'silent', pool: undefined, level: 0 } as const;
  const sequencer = new NdsSequencer({ code, steering, sound, loopSearch: new Survey(code) }, keys);
  while (
    !sequencer.ended &&
    !keys.hasLooped &&
    sequencer.frame < MOST.frames &&
    keys.commandCount < MOST.commands
  )
    sequencer.step();
  return keys.commands;
}

/** As `keysPlayed`, from a run that has been made already. */
function keysOf(performance: Performance): (readonly [id: number, offset: number])[] {
  return [...programUses(performance)].flatMap(([program, { keys }]) =>
    Array.from(keys, ([key, offset]) => [program * KEY_COUNT + key, offset] as const),
  );
}

/** Why a key cannot sound as it should. A rest is often written as a key with no sound, so that is no warning. */
function keyFault(
  bank: Bank,
  program: number,
  key: number,
): Pick<Diagnostic, 'severity' | 'message'> | undefined {
  const warning = (message: string): Pick<Diagnostic, 'severity' | 'message'> => ({
    severity: 'warning',
    message,
  });
  if (!bank.hasProgram(program))
    return warning(`The bank has no program ${program}, so its notes are silent.`);
  const region = bank.regionFor(program, key);
  if (!region)
    return {
      severity: 'info',
      message: `Program ${program} has no sound for ${noteName(key)}, so this note is silent.`,
    };
  const fault = region.sample && sampleFault(bank, region.sample, program);
  return fault === undefined ? undefined : warning(fault);
}

/** What the song needs and its bank lacks, each at the first note concerned. */
export function checkBank(song: Song, code: Code, performance?: Performance): Diagnostic[] {
  if (song.bank.length === 0) return [];
  const diagnostics = new DiagnosticList();
  for (const message of song.bank.flatMap((file) => fileFault(file) ?? [])) {
    diagnostics.add({ severity: 'warning', offset: 0, size: 0, message });
  }
  const bank = new Bank(song.bank);
  const told = new Set<string>();
  for (const [id, offset] of performance ? keysOf(performance) : keysPlayed(song, code)) {
    const fault = keyFault(bank, Math.floor(id / KEY_COUNT), id % KEY_COUNT);
    if (!fault || told.has(fault.message)) continue;
    told.add(fault.message);
    diagnostics.add({ ...fault, offset, size: 1 });
  }
  return diagnostics.sorted();
}
