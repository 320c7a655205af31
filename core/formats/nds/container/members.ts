import { NameAllocator } from '../../../base/safe-names';
import { type Sidecar, SIDECAR_SUFFIX, writeSidecar } from '../../../kit/containers/sidecar';
import type { Member } from '../../../model/archive';
import { SBNK_SLOT } from '../bank/sbnk';
import { bankInfix, slotSuffix } from './loose-names';
import { type Item, madeUpName, type SdatIndex } from './sdat-index';
import { bankParts, channelMaskOf, type SdatSong, setUpOf } from './sdat-songs';
import { magicAt } from './signatures';

/** A file whose copies would take more than this is written once and linked to, or a game would fill gigabytes. */
const MOST_COPIED_BYTES = 4 << 20;

/** A file of a bank that has to be found beside another file. */
interface Companion {
  readonly suffix: string;
  readonly item: Item;
}

/** An SSEQ or SSAR with the songs in it that are wanted. */
interface Group {
  readonly item: Item;
  readonly songs: readonly SdatSong[];
  readonly companions: readonly Companion[];
}

function groupsOf(sdat: SdatIndex, songs: readonly SdatSong[]): Group[] {
  const byItem = new Map<Item, SdatSong[]>(songs.map(({ item }) => [item, []]));
  for (const song of songs) byItem.get(song.item)?.push(song);
  return Array.from(byItem, ([item, own]) => {
    const banks = [...new Set(own.map(({ play }) => play.bank))];
    const companions = banks.flatMap((bank) =>
      bankParts(sdat, bank).map((part) => ({
        suffix: (banks.length > 1 ? bankInfix(bank) : '') + slotSuffix(part.slot),
        item: part.item,
      })),
    );
    return { item, songs: own, companions };
  });
}

function settingsOf(sdat: SdatIndex, songs: readonly SdatSong[]): Sidecar {
  const [{ format, play }] = songs;
  if (format === 'sseq') return { settings: setUpOf(sdat, play).settings };
  const masks = songs.map(({ play: { player } }) => [player, channelMaskOf(sdat, player)] as const);
  return { channelMasks: Object.fromEntries(masks) };
}

/** Names the files of an SDAT for extraction. */
class MemberList {
  readonly members: Member[] = [];
  private readonly stems = new NameAllocator();
  private readonly ownNames = new Map<Item, string>();
  private readonly listedFiles = new Set<number>();

  constructor(private readonly sdat: SdatIndex) {}

  /** Each sequence with its sidecar, and its bank under the sequence's own name. */
  addSequences(groups: readonly Group[], mayLink: boolean): void {
    const copiedBytes = new Map<Item, number>();
    for (const { item } of groups.flatMap(({ companions }) => companions)) {
      const earlier = copiedBytes.get(item);
      copiedBytes.set(item, earlier === undefined ? 0 : earlier + this.sdat.file(item.fileId).length);
    }
    const isLinked = ({ item }: Companion): boolean =>
      mayLink && (copiedBytes.get(item) ?? 0) > MOST_COPIED_BYTES;
    for (const { item, songs, companions } of groups) {
      const ids = songs.map(({ id }) => id);
      const stem = this.addItem(item, `.${songs[0].format}`, ids);
      for (const companion of companions) {
        if (!isLinked(companion)) this.addFile(stem + companion.suffix, companion.item.fileId, ids);
      }
      this.addSidecar(stem, settingsOf(this.sdat, songs), companions.filter(isLinked), ids);
    }
  }

  /** Whatever has not been listed under its own name yet, files that no list mentions included. */
  addTheRest(): void {
    const { sdat } = this;
    for (const item of sdat.archives.values()) if (!this.ownNames.has(item)) this.addItem(item, '.ssar');
    for (const item of sdat.banks.values()) {
      const waves = bankParts(sdat, item.index).filter(({ slot }) => slot !== SBNK_SLOT);
      const links = waves.map((wave) => ({ suffix: slotSuffix(wave.slot), item: wave.item }));
      const stem = this.addItem(item, '.sbnk');
      if (links.length > 0) this.addSidecar(stem, {}, links, []);
    }
    for (const item of sdat.waveArchives.values()) this.addItem(item, '.swar');
    for (const item of sdat.streams.values()) this.addItem(item, '.strm');
    for (const fileId of sdat.files.keys()) {
      const bytes = sdat.file(fileId);
      if (this.listedFiles.has(fileId) || bytes.length === 0) continue;
      const extension = magicAt(bytes)?.toLowerCase() ?? 'bin';
      this.addFile(`${this.stems.allocate(madeUpName('FILE', fileId))}.${extension}`, fileId, []);
    }
  }

  /** Returns the stem that it is given. */
  private addItem(item: Item, extension: string, songs: readonly string[] = []): string {
    const stem = this.stems.allocate(item.name.replaceAll('.', '_'));
    this.ownNames.set(item, stem + extension);
    this.addFile(stem + extension, item.fileId, songs);
    return stem;
  }

  private addFile(name: string, fileId: number, songs: readonly string[]): void {
    this.listedFiles.add(fileId);
    this.members.push({ name, songs, read: () => this.sdat.requiredFile(fileId) });
  }

  private addSidecar(
    stem: string,
    sidecar: Sidecar,
    linked: readonly Companion[],
    songs: readonly string[],
  ): void {
    const read: Member['read'] = (writtenAs = (name) => name) => {
      const links = linked.map(
        ({ suffix, item }) => [suffix, writtenAs(this.ownNames.get(item) ?? '')] as const,
      );
      return writeSidecar(links.length > 0 ? { ...sidecar, links: Object.fromEntries(links) } : sidecar);
    };
    this.members.push({ name: stem + SIDECAR_SUFFIX, songs, read });
  }
}

/** Every file of an SDAT, or those that one of its songs needs. */
export function membersOf(sdat: SdatIndex, songs: readonly SdatSong[], songId?: string): Member[] {
  const list = new MemberList(sdat);
  if (songId === undefined) {
    list.addSequences(groupsOf(sdat, songs), true);
    list.addTheRest();
  } else {
    // An SSAR comes out whole, so its other entries need their banks too.
    const wanted = songs.find(({ id }) => id === songId)?.item;
    const sameFile = songs.filter(({ item }) => item === wanted);
    list.addSequences(groupsOf(sdat, sameFile), false);
  }
  return list.members;
}
