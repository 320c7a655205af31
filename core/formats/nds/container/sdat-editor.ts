import { sameBytes, u32leAt } from '../../../base/bytes';
import { checkSequenceSize } from '../../../kit/containers/size-limits';
import { InputError } from '../../../model/diagnostic';
import type { NewSong } from '../../../model/records';
import type { BankFile } from '../../../model/song';
import { fileFault } from '../bank/faults';
import { TABLE_COUNT } from '../bank/offset-table';
import { SBNK_SLOT } from '../bank/sbnk';
import { SSAR_ENTRY_SIZE, SSAR_FIRST_ENTRY } from '../layout/ssar-entries';
import { replaceFile } from './rebuild';
import { PLAYER_FIELDS, playerOf, SONG_FIELDS } from './sdat-fields';
import type { Item, SdatIndex } from './sdat-index';
import { EMPTY_SLOT, GROUP_KINDS, GROUP_MEMBER_SIZE, type List, LIST, LOADS, WAVE_SLOTS } from './sdat-lists';
import { bankParts, type SdatSong, songsOf } from './sdat-songs';
import { SdatTables } from './sdat-tables';
import { magicAt } from './signatures';

/** In a sequence's record and an SSAR's entry alike, the play settings follow one word. */
const PLAY_SETTINGS_AT = 4;
const FILE_ID_SIZE = 3;
/** The sound library keeps pointers in a bank or wave archive from here up to its table. */
const RESERVED_START = 0x18;

/** One change to an SDAT. It is planned against the index as it was, so an editor is used once. */
export class SdatEditor {
  private readonly tables: SdatTables;
  /** By id. */
  private readonly files = new Map<number, Uint8Array>();

  constructor(private readonly sdat: SdatIndex) {
    this.tables = new SdatTables(sdat.bytes);
  }

  finish(): Uint8Array {
    let bytes = this.tables.finish();
    for (const [id, content] of this.files) bytes = replaceFile(bytes, id, content);
    return bytes;
  }

  /** The values have been checked. Those of a player go to the one that the song is left with. */
  set(song: SdatSong, values: Readonly<Partial<Record<string, number>>>): void {
    const { sdat, tables } = this;
    for (const { key, offset, size } of SONG_FIELDS) {
      const value = values[key] ?? song.play[key];
      if (value === song.play[key]) continue;
      if (song.format === 'sseq') {
        tables.set(tables.record(LIST.sequences, song.item.index) + PLAY_SETTINGS_AT + offset, size, value);
        continue;
      }
      const id = this.ownFile(LIST.archives, song.item.index);
      const ssar = (this.files.get(id) ?? sdat.file(song.item.fileId)).slice();
      const at = SSAR_FIRST_ENTRY + SSAR_ENTRY_SIZE * song.entry + PLAY_SETTINGS_AT + offset;
      ssar.set([value & 0xff, value >> 8].slice(0, size), at);
      this.files.set(id, ssar);
    }
    const number = values.player ?? song.play.player;
    const player = playerOf(sdat, number);
    if (PLAYER_FIELDS.every(({ key }) => (values[key] ?? player[key]) === player[key])) return;
    const record = tables.record(LIST.players, number);
    for (const { key, offset, size } of PLAYER_FIELDS)
      tables.set(record + offset, size, values[key] ?? player[key]);
  }

  rename(song: SdatSong, name: string): void {
    if (name !== song.item.name) this.tables.setName(LIST.sequences, song.item.index, name);
  }

  /** Its file is emptied unless it is shared. Its bank stays, since the game may load that by number. */
  remove({ item, play }: SdatSong): void {
    this.tables.remove(LIST.sequences, item.index);
    if (this.usersOf(item.fileId) === 1) this.files.set(item.fileId, new Uint8Array());
    // A group stops loading at a member that is missing. The rest of it may rely on the song's bank, so that stays in.
    for (const [index, { members }] of this.sdat.groups) {
      const isSong = ({ kind, index }: (typeof members)[number]): boolean =>
        kind === 'sequence' && index === item.index;
      if (!members.some(isSong)) continue;
      const words = members.flatMap((member) => {
        if (!isSong(member)) return [u32leAt(this.sdat.bytes, member.at), member.index];
        const flags = this.sdat.banks.has(play.bank) ? member.flags & (LOADS.bank | LOADS.waves) : 0;
        return flags === 0 ? [] : [GROUP_KINDS.indexOf('bank') | (flags << 8), play.bank];
      });
      const record = this.tables.record(LIST.groups, index, 4 + GROUP_MEMBER_SIZE * members.length);
      for (const [place, word] of [words.length / 2, ...words].entries())
        this.tables.set(record + 4 * place, 4, word);
    }
  }

  replace(song: SdatSong, { sequence, bank }: NewSong): void {
    if (sequence && !sameBytes(sequence, this.sdat.file(song.item.fileId))) {
      const list = song.format === 'sseq' ? LIST.sequences : LIST.archives;
      this.files.set(this.ownFile(list, song.item.index), checkedSequence(sequence, song.format));
    }
    if (!bank || this.isBankOf(song.play.bank, bank)) return;
    const others = songsOf(this.sdat).filter(
      ({ id, play }) => id !== song.id && play.bank === song.play.bank,
    );
    const isOwn = others.length === 0 && this.sdat.banks.has(song.play.bank);
    this.set(song, { bank: this.putBank(isOwn ? song.play.bank : undefined, bank, song.name) });
  }

  /** At the end of the list, since a game may ask for the number of an empty slot. Returns its number. */
  add(like: SdatSong | undefined, name: string, { sequence, bank }: NewSong): number {
    const { sdat, tables } = this;
    const index = tables.count(LIST.sequences);
    const content = sequence ?? (like?.format === 'sseq' ? sdat.file(like.item.fileId) : undefined);
    if (!content) throw new InputError('A new song needs a sequence.');
    this.files.set(this.ownFile(LIST.sequences, index), checkedSequence(content, 'sseq'));
    const play = { bank: 0, volume: 127, channelPriority: 64, playerPriority: 64, player: 0, ...like?.play };
    if (bank && !this.isBankOf(play.bank, bank)) play.bank = this.putBank(undefined, bank, name);
    const record = tables.record(LIST.sequences, index) + PLAY_SETTINGS_AT;
    for (const { key, offset, size } of SONG_FIELDS) tables.set(record + offset, size, play[key]);
    tables.setName(LIST.sequences, index, name);
    return index;
  }

  editBank({ play }: SdatSong, files: readonly BankFile[]): void {
    const bank = this.sdat.banks.get(play.bank);
    if (!bank) throw new InputError(`The SDAT has no bank ${play.bank}.`);
    for (const file of files) {
      if (file.slot === SBNK_SLOT) {
        this.putFile(LIST.banks, bank.index, file);
        continue;
      }
      const known = bank.waveArchives.at(file.slot);
      const index = this.putFile(LIST.waveArchives, known, file, `WAVE_${stemOf(bank.name)}_${file.slot}`);
      this.setWaveSlot(bank.index, file.slot, index);
    }
  }

  private isBankOf(number: number, files: readonly BankFile[]): boolean {
    const parts = bankParts(this.sdat, number);
    const isThere = ({ slot, bytes }: BankFile): boolean =>
      parts.some((part) => part.slot === slot && sameBytes(this.sdat.file(part.item.fileId), bytes));
    return files.every(isThere);
  }

  /** Over the bank of this number and those wave archives that are its alone, or else as new items. */
  private putBank(number: number | undefined, files: readonly BankFile[], songName: string): number {
    const { sdat } = this;
    const sbnk = files.find(({ slot }) => slot === SBNK_SLOT);
    if (!sbnk) throw new InputError('A bank needs an SBNK file.');
    const old = number === undefined ? undefined : sdat.banks.get(number);
    const uses = [...sdat.banks.values()].flatMap(({ waveArchives }) => waveArchives);
    const index = this.putFile(LIST.banks, number, sbnk, `BANK_${stemOf(songName)}`);
    for (let slot = 0; slot < WAVE_SLOTS; slot++) {
      const file = files.find((candidate) => candidate.slot === slot);
      const known = old?.waveArchives[slot];
      const isOwn = known !== undefined && uses.indexOf(known) === uses.lastIndexOf(known);
      const name = `WAVE_${stemOf(songName)}${slot > 0 ? `_${slot}` : ''}`;
      const same =
        file &&
        [...sdat.waveArchives.values()].find(
          ({ fileId }) => !this.files.has(fileId) && sameBytes(sdat.file(fileId), file.bytes),
        );
      const isSafe = same && (same.index === known || !old?.waveArchives.includes(same.index));
      const waves = isSafe
        ? same.index
        : file && this.putFile(LIST.waveArchives, isOwn ? known : undefined, file, name);
      this.setWaveSlot(index, slot, waves ?? EMPTY_SLOT);
    }
    return index;
  }

  private setWaveSlot(bank: number, slot: number, waveArchive: number): void {
    this.tables.set(this.tables.record(LIST.banks, bank) + 4 + 2 * slot, 2, waveArchive);
  }

  /** As the item of this number, or as a further one with this name. Returns its number. */
  private putFile(list: List, number: number | undefined, file: BankFile, name = ''): number {
    const fault = fileFault(file);
    if (fault !== undefined) throw new InputError(fault);
    const index = number ?? this.tables.count(list);
    this.files.set(this.ownFile(list, index), file.bytes.slice().fill(0, RESERVED_START, TABLE_COUNT));
    if (number === undefined && this.tables.hasNames)
      this.tables.setName(list, index, this.unusedName(list, name));
    return index;
  }

  private unusedName(list: List, wanted: string): string {
    const taken = new Set(Array.from(this.itemsIn(list).values(), ({ name }) => name));
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted}_${number}`;
    return name;
  }

  /** The id of a file that only this item has. If it had none, or shared one, the file is new and empty. */
  private ownFile(list: List, index: number): number {
    const { tables } = this;
    const item = this.itemsIn(list).get(index);
    const id = tables.word(tables.record(list, index)) & 0xffffff;
    if (item && (id !== item.fileId || this.usersOf(id) === 1)) return id;
    const fresh = tables.addFile();
    tables.set(tables.record(list, index), FILE_ID_SIZE, fresh);
    return fresh;
  }

  private itemsIn(list: List): ReadonlyMap<number, Item> {
    const { sequences, archives, banks, waveArchives } = this.sdat;
    return [sequences, archives, banks, waveArchives][list.number];
  }

  private usersOf(fileId: number): number {
    const { sequences, archives, banks, waveArchives, streams } = this.sdat;
    const items = [sequences, archives, banks, waveArchives, streams].flatMap((list): Item[] => [
      ...list.values(),
    ]);
    return items.filter((item) => item.fileId === fileId).length;
  }
}

const stemOf = (name: string): string => name.replace(/^(SEQ|BANK)_/, '').replace(/[^\w]/g, '_');

function checkedSequence(bytes: Uint8Array, format: SdatSong['format']): Uint8Array {
  checkSequenceSize(bytes.length);
  if (magicAt(bytes) === format.toUpperCase()) return bytes;
  throw new InputError(`This song needs an ${format.toUpperCase()} file, and that is not one.`);
}
