import { holdsNo, remark, type Rip, type RipContents, ripContainer } from '../../../kit/containers/rip';
import { SIDECAR_SUFFIX, writeSidecar } from '../../../kit/containers/sidecar';
import type { Container, Member, SongEntry } from '../../../model/archive';
import type { Diagnostic } from '../../../model/diagnostic';
import type { Format } from '../../../model/format';
import { type BankFile, looseSong, type NamedFile } from '../../../model/song';
import { ANY_NUMBER, chosenNumbers, filesFor } from '../bank/bank-numbers';
import { effectFileIn, MIXER_SLOT } from '../bank/effect-files';
import { songOffsets } from '../layout/structure';
import { CC } from '../opcodes/controllers';
import { soundRamOf, SSF } from './load';
import { readSoundRam, type SequenceBank, type SoundRam } from './sound-ram';

interface RippedSong {
  readonly id: string;
  readonly sequenceBank: SequenceBank;
  readonly entry: number;
  readonly toneBanks: readonly BankFile[];
}

const memberOf = ({ number }: SequenceBank): string => `seq${number}`;

function songsOf({ sequenceBanks, toneBanks }: SoundRam): RippedSong[] {
  return sequenceBanks.flatMap((sequenceBank) => {
    const { bytes } = sequenceBank;
    // Several pointers may lead to one song, which need be read only once.
    const banksAt = new Map<number, BankFile[]>();
    return songOffsets(bytes).map((offset, entry) => {
      const used = banksAt.get(offset) ?? filesFor(toneBanks, chosenNumbers({ bytes, entry }));
      banksAt.set(offset, used);
      return { id: `${memberOf(sequenceBank)}_${entry}`, sequenceBank, entry, toneBanks: used };
    });
  });
}

/** The programs that some songs play through, and a sidecar with how the game sets them up. Each name is a suffix. */
function effectFilesOf({ effects, settings }: SoundRam, songs: readonly RippedSong[]): NamedFile[] {
  const loaded = songs.flatMap(({ sequenceBank: { bytes }, entry }) =>
    chosenNumbers({ bytes, entry }, CC.effect),
  );
  const wanted = [...new Set([settings.effectProgram, ...loaded])].filter((number) => number >= 0);
  const programs = wanted.flatMap((number) => effectFileIn(effects, number) ?? []);
  if (programs.length === 0) return [];
  const returns = Array.from(effectFileIn(effects, MIXER_SLOT)?.bytes ?? []);
  return [
    ...programs.map(({ slot, bytes }) => ({ name: wanted.length === 1 ? '.exb' : `.${slot}.exb`, bytes })),
    { name: SIDECAR_SUFFIX, bytes: writeSidecar({ settings, returns }) },
  ];
}

/** Each sequence bank, with a copy of every tone bank and effect that it uses named after it, and then the unused tone banks. */
function membersOf(sound: SoundRam, songs: readonly RippedSong[]): Member[] {
  const { sequenceBanks, toneBanks } = sound;
  const member = (name: string, bytes: Uint8Array, users: readonly RippedSong[]): Member => ({
    name,
    songs: users.map(({ id }) => id),
    read: () => bytes,
  });
  const using = (among: readonly RippedSong[], tone: BankFile): RippedSong[] =>
    among.filter((song) => song.toneBanks.includes(tone));
  const paired = sequenceBanks.flatMap((sequenceBank) => {
    const stem = memberOf(sequenceBank);
    const own = songs.filter((song) => song.sequenceBank === sequenceBank);
    const used = toneBanks.filter((tone) => using(own, tone).length > 0);
    const toneName = ({ slot }: BankFile): string =>
      used.length === 1 || slot === ANY_NUMBER ? `${stem}.ton` : `${stem}.${slot}.ton`;
    return [
      member(`${stem}.seq`, sequenceBank.bytes, own),
      ...used.map((tone) => member(toneName(tone), tone.bytes, using(own, tone))),
      ...effectFilesOf(sound, own).map(({ name, bytes }) => member(stem + name, bytes, own)),
    ];
  });
  const unused = toneBanks.filter((tone) => using(songs, tone).length === 0);
  return [...paired, ...unused.map(({ slot, bytes }) => member(`tone${Math.max(0, slot)}.ton`, bytes, []))];
}

function remarksOn({ started, wasSearched }: SoundRam, isStartFound: boolean): Diagnostic[] {
  const messages: string[] = [];
  if (wasSearched) {
    messages.push(
      'The area map does not lead to both sequences and tone banks, so they were searched for and numbered in order.',
    );
  }
  if (started && !isStartFound) {
    messages.push(
      `The rip starts song ${started.song} of sequence bank ${started.bank}, which is not there.`,
    );
  }
  return messages.map(remark);
}

function contentsOf(format: Format, rip: Rip): RipContents {
  const sound = readSoundRam(soundRamOf(rip));
  const songs = songsOf(sound);
  if (songs.length === 0) {
    throw holdsNo(
      SSF,
      rip,
      'Saturn sequence',
      "The game may have a sound driver of its own, rather than Sega's.",
    );
  }
  const { started, settings, effects } = sound;
  const startedIndex = songs.findIndex(
    ({ sequenceBank, entry }) => sequenceBank.number === started?.bank && entry === started.song,
  );
  const hasSeveralBanks = songs.some(
    ({ sequenceBank }) => sequenceBank.number !== songs[0].sequenceBank.number,
  );
  const entries = songs.map(({ id, sequenceBank, entry, toneBanks }, index): SongEntry => ({
    id,
    name: (index === startedIndex ? rip.title : undefined) ?? `Bank ${sequenceBank.number}, song ${entry}`,
    bankName: toneBanks.map(({ name }) => name).join(', '),
    member: memberOf(sequenceBank),
    group: hasSeveralBanks ? `Sequence bank ${sequenceBank.number}` : undefined,
    load: () => ({
      ...looseSong(format, sequenceBank.bytes, entry),
      bank: toneBanks.length > 0 ? [...toneBanks, ...effects] : [],
      settings,
    }),
  }));
  return {
    songs: entries,
    defaultSong: Math.max(0, startedIndex),
    diagnostics: remarksOn(sound, startedIndex >= 0),
    members: () => membersOf(sound, songs),
  };
}

export const ssfContainer = (format: Format): Container =>
  ripContainer(SSF, (rip) => contentsOf(format, rip));
