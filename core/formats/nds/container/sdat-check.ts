import { sameBytes, u32leAt } from '../../../base/bytes';
import { plural } from '../../../base/numbers';
import { InputError } from '../../../model/diagnostic';
import type { Checker, Finding, Verdict } from '../../../model/records';
import type { Song } from '../../../model/song';
import { isBlank } from '../layout/file-layout';
import { playerOf } from './sdat-fields';
import { checkEffect, checkHeap, crowdedOut, memoryOf } from './sdat-heap-check';
import type { SdatIndex } from './sdat-index';
import { type Group, type GroupMember, LOADS } from './sdat-lists';
import { blockFields } from './sdat-layout';
import { bytesOf, playerCost } from './sdat-memory';
import { loadSong, type SdatSong, type SongFormats, songsOf } from './sdat-songs';
import { checkSound } from './sdat-sound-check';
import { magicAt } from './signatures';

const NAMED_SONGS = 3;
const EVERYTHING = LOADS.sequence | LOADS.bank | LOADS.waves;

const broken = (message: string, remedy: string): Finding => ({
  severity: 'error',
  certainty: 'certain',
  topic: 'reference',
  message,
  remedy,
});

const grown = (severity: Finding['severity'], message: string): Finding => ({
  severity,
  certainty: 'unknown',
  topic: 'memory',
  message: `${message} That comes out of the game's sound heap, whose size the SDAT does not tell.`,
  remedy: 'Try it in the game. If other sounds go missing, make something else smaller.',
});

const STRIPPED: Finding = {
  severity: 'info',
  certainty: 'certain',
  topic: 'silence',
  message: 'Its file is empty, so there is nothing to play. Tools that strip unused songs leave such files.',
};

const byId = (sdat: SdatIndex): Map<string, SdatSong> =>
  new Map(songsOf(sdat).map((song) => [song.id, song]));

function isSameSong(a: Song, b: Song): boolean {
  return (
    sameBytes(a.bytes, b.bytes) &&
    a.settings.channelMask === b.settings.channelMask &&
    (a.settings.volume === 0) === (b.settings.volume === 0) &&
    a.bank.length === b.bank.length &&
    a.bank.every(({ bytes }, index) => sameBytes(bytes, b.bank[index].bytes))
  );
}

function tablesSize({ bytes }: SdatIndex): number {
  const fields = blockFields(bytes);
  return u32leAt(bytes, fields.INFO + 4) + u32leAt(bytes, fields['FAT '] + 4);
}

function checkPlayer(sdat: SdatIndex, before: SdatIndex, index: number): Finding[] {
  const more = playerCost(playerOf(sdat, index)) - playerCost(playerOf(before, index));
  const findings =
    more > 0 ? [grown('warning', `This player's heaps take ${more} bytes more than before.`)] : [];
  const names = crowdedOut(sdat, before, index);
  if (names.length === 0) return findings;
  const listed = names.slice(0, NAMED_SONGS).join(', ') + (names.length > NAMED_SONGS ? ', …' : '.');
  const message = `Its heap no longer has room for ${plural(names.length, 'song')}: ${listed}`;
  const remedy = 'Raise its heapSize, or make their banks smaller again.';
  return [...findings, { severity: 'error', certainty: 'likely', topic: 'memory', message, remedy }];
}

/** Says whether the songs of an SDAT will load and sound. `before` is the SDAT as the game had it, if that is known. */
export class SdatChecker implements Checker {
  private readonly songs: ReadonlyMap<string, SdatSong>;
  private readonly oldSongs?: ReadonlyMap<string, SdatSong>;

  constructor(
    private readonly formats: SongFormats,
    private readonly sdat: SdatIndex,
    private readonly before?: SdatIndex,
  ) {
    this.songs = byId(sdat);
    this.oldSongs = before && byId(before);
  }

  song(id: string): Verdict {
    const { sdat } = this;
    const song = this.songs.get(id);
    if (!song) throw new InputError(`There is no song ${id}.`);
    if (isBlank(sdat.file(song.item.fileId))) return { id, name: song.name, findings: [STRIPPED] };
    const faults = this.checkReferences(song);
    if (faults.length > 0) return { id, name: song.name, findings: faults };
    const loaded = loadSong(this.formats, sdat, song);
    const findings = checkSound(loaded, this.isChanged(song, loaded));
    if (song.format === 'ssar')
      return { id, name: song.name, findings: [checkEffect(sdat, song, this.before), ...findings] };
    const bytes = bytesOf(
      memoryOf(sdat).loadOf({ kind: 'sequence', index: song.item.index, flags: EVERYTHING }),
    );
    return { id, name: song.name, bytes, findings: [...checkHeap(sdat, song, this.before), ...findings] };
  }

  rest(): Verdict[] {
    const { sdat, before } = this;
    const verdicts = Array.from(sdat.groups, ([index, group]) => this.checkGroup(index, group));
    if (!before) return verdicts;
    for (const [index, { name }] of sdat.players) {
      const findings = checkPlayer(sdat, before, index);
      if (findings.length > 0) verdicts.push({ id: `player${index}`, name, findings });
    }
    const more = tablesSize(sdat) - tablesSize(before);
    if (more > 0)
      verdicts.push({
        id: 'tables',
        name: 'INFO and FAT',
        findings: [grown('info', `The records take ${more} bytes more than before.`)],
      });
    return verdicts;
  }

  private isChanged({ id }: SdatSong, loaded: Song): boolean {
    if (!this.before) return false;
    const old = this.oldSongs?.get(id);
    return (
      !old ||
      this.before.file(old.item.fileId).length === 0 ||
      !isSameSong(loaded, loadSong(this.formats, this.before, old))
    );
  }

  private checkReferences({ item, play, format }: SdatSong): Finding[] {
    const { sdat } = this;
    const player = playerOf(sdat, play.player);
    const bank = sdat.banks.get(play.bank);
    const faults: Finding[] = [];
    if (magicAt(sdat.file(item.fileId)) !== format.toUpperCase())
      faults.push(broken(`Its file is not an ${format.toUpperCase()}.`, 'Replace the song.'));
    if (player.maxSequences === 0)
      faults.push(
        broken(
          `${player.name} plays no songs at all.`,
          "Choose another player, or raise this one's maxSequences.",
        ),
      );
    if (!bank)
      faults.push(
        broken(
          `The SDAT has no bank ${play.bank}, so the song starts only if the game gives it another.`,
          'Choose another bank.',
        ),
      );
    for (const number of bank?.waveArchives ?? []) {
      if (number === undefined || sdat.waveArchives.has(number)) continue;
      faults.push(
        broken(
          `${bank?.name} names wave archive ${number}, which the SDAT lacks, so the song does not start.`,
          'Choose another bank.',
        ),
      );
    }
    return faults;
  }

  private has({ kind, index }: GroupMember): boolean {
    const { sequences, banks, waveArchives, archives } = this.sdat;
    const lists = {
      sequence: sequences,
      bank: banks,
      'wave archive': waveArchives,
      'sequence archive': archives,
    };
    return kind !== undefined && lists[kind].has(index);
  }

  private checkGroup(index: number, { name, members }: Group): Verdict {
    const { sdat, before } = this;
    const bytes = bytesOf(memoryOf(sdat).loadOfAll(members));
    const findings: Finding[] = [];
    const missing = members.find((member) => !this.has(member));
    if (missing) {
      const message = `This group names ${missing.kind ?? 'item'} ${missing.index}, which the SDAT lacks, and loads nothing from there on.`;
      findings.push(broken(message, 'Put that item back.'));
    }
    const old = before?.groups.get(index);
    const had = before && old ? bytesOf(memoryOf(before).loadOfAll(old.members)) : bytes;
    if (bytes > had)
      findings.push(grown('warning', `This group loads ${bytes} bytes, ${bytes - had} more than before.`));
    return { id: `group${index}`, name, bytes, findings };
  }
}
