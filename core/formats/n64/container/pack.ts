// Makes a new package round a song.
import { strToU8 } from 'fflate';
import { baseName } from '../../../base/file-names';
import { hex } from '../../../base/numbers';
import { safeStem } from '../../../base/safe-names';
import { zipOf } from '../../../kit/containers/zip';
import { InputError } from '../../../model/diagnostic';
import type { BankFile, Song } from '../../../model/song';
import { bankOf, SLOT } from '../bank';
import type { Game } from '../layout/games';
import { CATEGORIES } from './meta';

/** The randomizer's groups for fields, towns, dungeons, houses and minigames. */
const BACKGROUND_CATEGORIES = '0,1,2,3,4';
/** The number that packages of Majora's Mask give a bank of their own. */
const OWN_NUMBER = 0x28;

/** By the address that ties each to the bank. */
function samplesOf(files: readonly BankFile[]): Map<number, BankFile> {
  const samples = new Map<number, BankFile>();
  for (const file of files.filter(({ slot }) => slot >= 0)) {
    const address = bankOf(files).addressOf({ header: file.slot });
    if ((samples.get(address) ?? file).name !== file.name)
      throw new InputError(
        `${file.name} shares its address with another sample, so this bank cannot go into a new package.`,
      );
    samples.set(address, file);
  }
  return samples;
}

export function pack(game: Game, { bytes, settings, bank: files }: Song, title: string): Uint8Array {
  const bank = files.length > 0 ? OWN_NUMBER : settings.bank >= 0 ? settings.bank : game.usualBank;
  const stem = game.id === 'mm' ? hex(bank) : safeStem(title);
  const members = { [`${stem}.${game.id === 'mm' ? 'zseq' : 'seq'}`]: bytes };
  for (const { slot, bytes: contents } of files.filter((file) => file.slot < 0))
    members[`${stem}.${slot === SLOT.bank ? 'zbank' : 'bankmeta'}`] = contents;
  const ties = Array.from(samplesOf(files), ([address, sample]) => {
    const name = `${safeStem(baseName(sample.name).replace(/_[\da-f]+$/i, ''))}_${hex(address)}.zsound`;
    members[name] = sample.bytes;
    return `ZSOUND:${name}:${hex(address)}`;
  });
  if (game.id === 'mm') return zipOf({ ...members, [CATEGORIES]: strToU8(BACKGROUND_CATEGORIES) });
  const lines = [
    title.replace(/\p{Cc}/gu, ' '),
    files.length > 0 ? '-' : `0x${hex(bank, 2)}`,
    'bgm',
    '',
    ...ties,
  ];
  return zipOf({ ...members, [`${stem}.meta`]: strToU8(lines.join('\r\n')) });
}
