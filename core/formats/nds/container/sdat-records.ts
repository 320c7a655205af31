import { remembered } from '../../../base/cache';
import { holdsPieces } from '../../../base/pieces';
import { InputError } from '../../../model/diagnostic';
import type { Records, Rewritten, SongChange } from '../../../model/records';
import { SdatChecker } from './sdat-check';
import { SdatEditor } from './sdat-editor';
import { fieldsOf } from './sdat-fields';
import { bankBudget } from './sdat-heap-check';
import { SdatIndex } from './sdat-index';
import type { SdatSong, SongFormats } from './sdat-songs';

const NAME = /^[\x21-\x7e]{1,255}$/;

/** Every check of a series of changes goes by the same earlier state. */
const indexOf = remembered((bytes: Uint8Array) => new SdatIndex(bytes));

function checkName(sdat: SdatIndex, name: string, own?: SdatSong): void {
  if (!NAME.test(name))
    throw new InputError('A name is 1 to 255 ASCII letters, digits or signs, with no spaces.');
  const other = [...sdat.sequences.values()].find((item) => item.name === name && item !== own?.item);
  if (other) throw new InputError(`Song seq${other.index} is already called ${name}.`);
}

function checkValues(sdat: SdatIndex, song: SdatSong, values: Readonly<Record<string, number>>): void {
  const fields = fieldsOf(sdat, song.play);
  for (const [key, value] of Object.entries(values)) {
    const field = fields.find((candidate) => candidate.key === key);
    if (!field)
      throw new InputError(
        `A song's record has no ${key}. It has ${fields.map((own) => own.key).join(', ')}.`,
      );
    if (value === field.value) continue;
    if (!Number.isInteger(value) || value < 0 || value > field.max)
      throw new InputError(`${key} must be from 0 to ${field.max}, not ${value}.`);
    if (key === 'bank' && !sdat.banks.has(value)) throw new InputError(`The SDAT has no bank ${value}.`);
  }
}

function apply(sdat: SdatIndex, song: SdatSong | undefined, change: SongChange): Omit<Rewritten, 'part'> {
  const editor = new SdatEditor(sdat);
  if (change.type === 'add') {
    checkName(sdat, change.name);
    const songId = `seq${editor.add(song, change.name, change)}`;
    return { bytes: editor.finish(), songId };
  }
  if (!song) throw new InputError('There is no such song.');
  if (song.format === 'ssar' && (change.type === 'rename' || change.type === 'remove'))
    throw new InputError(
      `${song.name} is an entry of the sequence archive ${song.item.name}, and cannot be ${change.type}d by itself.`,
    );
  switch (change.type) {
    case 'set':
      checkValues(sdat, song, change.values);
      editor.set(song, change.values);
      break;
    case 'rename':
      checkName(sdat, change.name, song);
      editor.rename(song, change.name);
      break;
    case 'remove':
      editor.remove(song);
      break;
    case 'replace':
      editor.replace(song, change);
      break;
    case 'editBank':
      editor.editBank(song, change.bank);
  }
  return { bytes: editor.finish(), songId: song.id };
}

/** Turns an SDAT as it is stored into a plain one, and back. */
export interface Packing {
  unpack(stored: Uint8Array): Uint8Array;
  pack(plain: Uint8Array): Uint8Array;
}

export function recordsOf(
  formats: SongFormats,
  sdat: SdatIndex,
  songs: readonly SdatSong[],
  packing: Packing,
): Records {
  const songOf = (songId: string): SdatSong | undefined => songs.find(({ id }) => id === songId);
  return {
    fieldsOf(songId) {
      const song = songOf(songId);
      return song ? fieldsOf(sdat, song.play) : [];
    },
    change(songId, change) {
      const changed = apply(sdat, songOf(songId), change);
      return { ...changed, part: 0, bytes: packing.pack(changed.bytes) };
    },
    bankBudget(songId, sequenceSize) {
      const song = songOf(songId);
      return song && bankBudget(sdat, song, sequenceSize);
    },
    checker(before) {
      const old = before?.(0);
      const plain = old && packing.unpack(old);
      const isSame = !plain || plain === sdat.bytes || holdsPieces(plain, [sdat.bytes]);
      return new SdatChecker(formats, sdat, isSame ? undefined : indexOf(plain));
    },
  };
}
