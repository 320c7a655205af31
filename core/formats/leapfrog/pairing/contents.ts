import type { Diagnostic } from '../../../model/diagnostic';
import type { Patch } from '../../../model/instruments';
import type { BankFile, Song } from '../../../model/song';
import { romWith } from '../bank/write';
import { instrumentSetIn, zonesOf } from '../bank/zones';
import { trackCommands } from '../decode/track-reader';
import { leapsterRomIn } from '../layout/leapster-rom';
import { BANK } from '../layout/programs';
import { readHeader, usedEntries } from '../layout/structure';
import { NOTE, patchPickedBy } from '../opcodes';

/** Each instrument that a song picks, with the offset of the first command to pick it. A track starts on program 0. */
export function patchesPlayed({ bytes }: Song): (Patch & { offset: number })[] {
  const patches = new Map<number, Patch & { offset: number }>();
  for (const { pointer } of usedEntries(readHeader(bytes))) {
    let hasPicked = false;
    for (const command of trackCommands(bytes, pointer)) {
      const patch =
        patchPickedBy(command) ??
        (command.opcode === NOTE && !hasPicked ? { bank: BANK.builtIn, program: 0 } : undefined);
      if (!patch) continue;
      hasPicked = true;
      const id = 2 * patch.program + patch.bank;
      if (!patches.has(id)) patches.set(id, { ...patch, offset: command.offset });
    }
  }
  return [...patches.values()];
}

function lackOf(roms: readonly BankFile[], patch: Patch): string | undefined {
  const zones = zonesOf(roms, patch);
  const isBuiltIn = patch.bank === BANK.builtIn;
  if (!zones) {
    return isBuiltIn
      ? "The built-in instruments are in the console's BIOS, so the stand-in plays them. Choose a dump of it as the bank."
      : "The cartridge's instruments are not in the bank, so the stand-in plays them. Choose its dump as the bank.";
  }
  const subject = isBuiltIn ? 'BIOS' : 'cartridge';
  if (zones.length === 0)
    return `The ${subject} has no instrument ${patch.program}, so its notes are silent.`;
  return zones.some(({ wave }) => !wave)
    ? `Instrument ${patch.program} of the ${subject} is damaged, so some of its keys are silent.`
    : undefined;
}

/** Each problem is given once, at the first command that has it. */
export function check(song: Song): Diagnostic[] {
  if (song.bank.length === 0) return [];
  const problems = new Map<string, Diagnostic>();
  for (const patch of patchesPlayed(song)) {
    const message = lackOf(song.bank, patch);
    if (message && !problems.has(message))
      problems.set(message, { severity: 'warning', offset: patch.offset, size: 1, message });
  }
  return [...problems.values()];
}

/** Each ROM with only the instruments that the song picks. */
export function trim(song: Song): BankFile[] {
  const played = patchesPlayed(song);
  return song.bank.map(({ name, slot, bytes }) => {
    const programs = instrumentSetIn(bytes).programs.map((zones, number) =>
      played.some(({ bank, program }) => bank === slot && program === number) ? zones : [],
    );
    return { name, slot, bytes: romWith(leapsterRomIn(bytes), programs) };
  });
}
