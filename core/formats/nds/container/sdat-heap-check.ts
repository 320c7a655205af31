import { remembered } from '../../../base/cache';
import { plural } from '../../../base/numbers';
import { isTrouble } from '../../../kit/containers/verdicts';
import type { Finding } from '../../../model/records';
import { playerOf } from './sdat-fields';
import type { SdatIndex } from './sdat-index';
import { LOADS } from './sdat-lists';
import { bytesOf, costOf, heapSizeFor, type Load, Memory, usableHeap } from './sdat-memory';
import type { SdatSong } from './sdat-songs';

/** What a song may have to load for itself, from the most to the least. The game is taken to preload the rest. */
const SHARES = [
  { flags: LOADS.sequence | LOADS.bank | LOADS.waves, name: 'sequence, bank and waves', rest: '' },
  { flags: LOADS.sequence | LOADS.bank, name: 'sequence and bank', rest: 'waves' },
  { flags: LOADS.sequence, name: 'sequence', rest: 'bank and waves' },
] as const;
const [WHOLE, , SEQUENCE_ONLY] = SHARES;
type Sequence = Pick<SdatSong, 'item' | 'play'>;
type Share = (typeof SHARES)[number];

/** What the songs of one SDAT need, and what their players have. */
class Heaps {
  static readonly of = remembered((sdat: SdatIndex) => new Heaps(sdat));

  readonly memory: Memory;
  /** All that some group loads. */
  readonly grouped: Load;

  private constructor(readonly sdat: SdatIndex) {
    this.memory = new Memory(sdat);
    this.grouped = this.memory.loadOfAll([...sdat.groups.values()].flatMap(({ members }) => members));
  }

  loadOf(index: number, { flags }: Share = WHOLE): Load {
    return this.memory.loadOf({ kind: 'sequence', index, flags });
  }

  need(index: number, share?: Share): number {
    return bytesOf(this.loadOf(index, share));
  }

  /** What it needs beyond all that the groups load. */
  ungrouped(index: number): number {
    return bytesOf(new Map([...this.loadOf(index)].filter(([key]) => !this.grouped.has(key))));
  }

  /** The most that fits the heap of its player. */
  fitting(index: number): Share | undefined {
    const player = this.sdat.sequences.get(index)?.play.player ?? 0;
    return SHARES.find((share) => this.need(index, share) <= usableHeap(playerOf(this.sdat, player)));
  }

  songsOn(player: number): number[] {
    return [...this.sdat.sequences.values()]
      .filter(({ play }) => play.player === player)
      .map(({ index }) => index);
  }
}

export const memoryOf = (sdat: SdatIndex): Memory => Heaps.of(sdat).memory;

const finding = (
  severity: Finding['severity'],
  certainty: Finding['certainty'],
  message: string,
  remedy?: string,
): Finding => ({
  severity,
  certainty,
  topic: 'memory',
  message,
  remedy,
});

/** The songs that show what the game copes with: the old one itself, or else all that its player had. */
function precedents(old: Heaps, { item, play }: Sequence): number[] {
  return old.sdat.sequences.get(item.index)?.play.player === play.player
    ? [item.index]
    : old.songsOn(play.player);
}

/** The least that any of these songs has room for. Undefined if one must have been preloaded whole. */
function leastShare(heaps: Heaps, indexes: readonly number[]): Share | undefined {
  const shares = indexes.map((index) => heaps.fitting(index));
  return shares.includes(undefined)
    ? undefined
    : (SHARES.findLast((share) => shares.includes(share)) ?? WHOLE);
}

function tooLarge(
  now: Heaps,
  { item, play }: Sequence,
  share: Share,
  severity: Finding['severity'],
): Finding {
  const player = playerOf(now.sdat, play.player);
  const [need, room] = [now.need(item.index, share), usableHeap(player)];
  return finding(
    severity,
    'likely',
    `Its ${share.name} ${share === SEQUENCE_ONLY ? 'needs' : 'need'} ${need} bytes, but the heap of ${player.name} has room for ${room}. Unless the game loads it beforehand, the song will not start.`,
    `Make it ${plural(need - room, 'byte')} smaller, or raise the player's heapSize to ${heapSizeFor(need)}.`,
  );
}

const preloaded = (now: Heaps, { item, play }: Sequence, share: Share): Finding =>
  finding(
    'info',
    'likely',
    `Its ${share.name} (${now.need(item.index, share)} bytes) can go in the ${usableHeap(playerOf(now.sdat, play.player))} of its player's heap. The game is taken to load its ${share.rest} beforehand.`,
  );

/** With no earlier state to go by, the other songs of its player tell how the game works. */
function judgeAlone(now: Heaps, song: Sequence): Finding {
  const { index } = song.item;
  const player = playerOf(now.sdat, song.play.player);
  const need = now.need(index);
  const left = now.ungrouped(index);
  if (left <= usableHeap(player)) {
    const rest = left === 0 ? '' : ` but ${left}, which fit its player's heap`;
    return finding('info', 'likely', `It needs ${need} bytes. Groups load all of that${rest}.`);
  }
  if (player.heapSize === 0)
    return finding(
      'info',
      'unknown',
      `It needs ${need} bytes of the game's own sound heap, since ${player.name} has none.`,
    );
  const own = now.fitting(index);
  const others = now.songsOn(song.play.player).filter((other) => other !== index && now.ungrouped(other) > 0);
  if (own) {
    const isOddOneOut = others.length > 1 && leastShare(now, others) === WHOLE;
    return isOddOneOut ? tooLarge(now, song, WHOLE, 'warning') : preloaded(now, song, own);
  }
  const fitting = others.filter((other) => now.fitting(other) !== undefined);
  if (2 * fitting.length >= others.length) return tooLarge(now, song, SEQUENCE_ONLY, 'error');
  return finding(
    'info',
    'unknown',
    `It needs ${need} bytes. Most songs of ${player.name} do not fit its heap, so the game must load them itself.`,
  );
}

/** For what the game has to load into its own sound heap, whose size the SDAT does not tell. */
function judgeGrowth(now: Heaps, old: Heaps, song: SdatSong, inHeap?: Share): Finding {
  const { item, play } = song;
  const outside = (heaps: Heaps, index: number): number =>
    heaps.need(index) - (inHeap ? heaps.need(index, inHeap) : 0);
  const need = outside(now, item.index);
  const had = old.sdat.sequences.has(item.index) ? outside(old, item.index) : 0;
  const largest = old.songsOn(play.player).reduce((most, index) => Math.max(most, outside(old, index)), 0);
  const start = `${inHeap ? `Its ${inHeap.rest} need` : 'It needs'} ${need} bytes of the game's own sound heap`;
  if (need <= had) return finding('info', 'likely', `${start}, which is no more than before (${had}).`);
  const more = had === 0 ? `${start}.` : `${start}, ${need - had} more than before.`;
  if (need <= largest)
    return finding('info', 'unknown', `${more} The largest song of its player needs ${largest}.`);
  return finding(
    'warning',
    'unknown',
    `${more} No song of its player needed more than ${largest}, and the SDAT does not tell what room there is.`,
    `Make it ${need - Math.max(had, largest)} bytes smaller, or try it in the game.`,
  );
}

/** The names of a player's songs that no longer fit its heap as they did, although their sequences are no larger. */
export function crowdedOut(sdat: SdatIndex, before: SdatIndex, player: number): string[] {
  const [now, old] = [Heaps.of(sdat), Heaps.of(before)];
  const isCrowdedOut = (index: number): boolean => {
    const [play, oldPlay] = [sdat, before].map(({ sequences }) => sequences.get(index)?.play);
    return (
      oldPlay?.player === player &&
      oldPlay.bank === play?.bank &&
      now.need(index, SEQUENCE_ONLY) <= old.need(index, SEQUENCE_ONLY) &&
      (now.fitting(index)?.flags ?? 0) < (old.fitting(index)?.flags ?? 0)
    );
  };
  return now
    .songsOn(player)
    .filter(isCrowdedOut)
    .map((index) => sdat.sequences.get(index)?.name ?? '');
}

/** Whether a sequence, its bank and its waves will be found room for. `before` is the SDAT as the game had it. */
export function checkHeap(sdat: SdatIndex, song: SdatSong, before: SdatIndex | undefined): Finding[] {
  const now = Heaps.of(sdat);
  const { index } = song.item;
  if (now.fitting(index) === WHOLE) {
    const player = playerOf(sdat, song.play.player);
    return [
      finding(
        'info',
        'certain',
        `It will load: it needs ${now.need(index)} bytes, and the heap of ${player.name} has room for ${usableHeap(player)}.`,
      ),
    ];
  }
  if (!before) return [judgeAlone(now, song)];
  const old = Heaps.of(before);
  const oldItem = before.sequences.get(index);
  // A song that did not fit before shows nothing of what the game copes with.
  const wasAtFault =
    oldItem &&
    old.fitting(index) !== WHOLE &&
    isTrouble(judgeAlone(old, { item: oldItem, play: oldItem.play }));
  if (wasAtFault) return [judgeAlone(now, song)];
  const share = leastShare(old, precedents(old, song));
  const hasHeap =
    playerOf(before, song.play.player).heapSize > 0 || playerOf(sdat, song.play.player).heapSize > 0;
  const inHeap = hasHeap ? share : undefined;
  if (inHeap && now.need(index, inHeap) > usableHeap(playerOf(sdat, song.play.player)))
    return [tooLarge(now, song, inHeap, 'error')];

  const findings = [...(inHeap ? [preloaded(now, song, inHeap)] : []), judgeGrowth(now, old, song, inHeap)];
  const oldBank = oldItem?.play.bank;
  if (oldBank !== undefined && oldBank !== song.play.bank) {
    const message = `Its bank was ${before.banks.get(oldBank)?.name ?? oldBank}. If the game loads that one beforehand by its number, it will not load the new one.`;
    findings.push(
      finding(
        'warning',
        'unknown',
        message,
        `Try it in the game, or raise the player's heapSize to ${heapSizeFor(now.need(index))} so that the song loads all it needs itself.`,
      ),
    );
  }
  return findings;
}

/** An entry of a sequence archive, which a player's heap never holds. */
export function checkEffect(sdat: SdatIndex, { item }: SdatSong, before: SdatIndex | undefined): Finding {
  const loadIn = (index: SdatIndex): Load =>
    memoryOf(index).loadOf({ kind: 'sequence archive', index: item.index, flags: LOADS.sequenceArchive });
  const load = loadIn(sdat);
  const more = before ? bytesOf(load) - bytesOf(loadIn(before)) : 0;
  const start = `The game has to load ${item.name} (${bytesOf(load)} bytes) beforehand`;
  if (more > 0)
    return finding(
      'warning',
      'unknown',
      `${start}, which is ${more} more than before.`,
      'Try it in the game.',
    );
  const isGrouped = [...load.keys()].every((key) => Heaps.of(sdat).grouped.has(key));
  return isGrouped
    ? finding('info', 'likely', `${start}, and a group does so.`)
    : finding('info', 'unknown', `${start}.`);
}

/** The room that its player's heap leaves if the whole song lives there, or else what its bank takes now. */
export function bankBudget(sdat: SdatIndex, song: SdatSong, sequenceSize: number): number | undefined {
  if (song.format !== 'sseq') return undefined;
  const heaps = Heaps.of(sdat);
  const { index } = song.item;
  const room =
    heaps.fitting(index) === WHOLE ? usableHeap(playerOf(sdat, song.play.player)) : heaps.need(index);
  // A bank and one wave archive cost at most this much beyond their sizes.
  return Math.max(1, room - costOf(sequenceSize) - 2 * costOf(1));
}
