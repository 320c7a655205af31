import { hex } from '../../../base/numbers';
import type { RecordField } from '../../../model/records';
import type { PlaySettings } from '../layout/ssar-entries';
import type { SdatIndex } from './sdat-index';
import { DEFAULT_PLAYER, type Player, PLAYER_COUNT } from './sdat-lists';

interface Field<Key> extends Pick<RecordField, 'title' | 'doc' | 'max'> {
  readonly key: Key;
  /** In its record. */
  readonly offset: number;
  readonly size: number;
}

/** Offsets count from the start of a song's play settings. */
export const SONG_FIELDS: readonly Field<keyof PlaySettings>[] = [
  {
    key: 'bank',
    offset: 0,
    size: 2,
    max: 0xffff,
    title: 'Bank',
    doc: 'The instruments that the game plays the song with.',
  },
  {
    key: 'volume',
    offset: 2,
    size: 1,
    max: 127,
    title: 'Volume',
    doc: 'Scales the whole song in proportion.',
  },
  {
    key: 'channelPriority',
    offset: 3,
    size: 1,
    max: 255,
    title: 'Channel priority',
    doc: "Added to each track's priority when notes compete for channels. It is usually 64.",
  },
  {
    key: 'playerPriority',
    offset: 4,
    size: 1,
    max: 255,
    title: 'Player priority',
    doc: 'When its player is full, the song with the lowest of these gives way.',
  },
  {
    key: 'player',
    offset: 5,
    size: 1,
    max: PLAYER_COUNT - 1,
    title: 'Player',
    doc: 'It gives the song its memory and its channels.',
  },
];

export const PLAYER_FIELDS: readonly Field<Exclude<keyof Player, 'name'>>[] = [
  {
    key: 'heapSize',
    offset: 4,
    size: 4,
    max: 4 << 20,
    title: 'Player heap',
    doc: 'The bytes that each song of this player has for what the game has not loaded beforehand. 0 is none.',
  },
  {
    key: 'channelMask',
    offset: 2,
    size: 2,
    max: 0xffff,
    title: 'Player channels',
    doc: 'The channels that the songs of this player may use, one bit each. 0 allows all.',
  },
  {
    key: 'maxSequences',
    offset: 0,
    size: 1,
    max: 16,
    title: 'Songs at once',
    doc: 'How many songs this player plays at one time. With 0 it plays none.',
  },
];

export function playerOf(sdat: SdatIndex, number: number): Player {
  return sdat.players.get(number) ?? { ...DEFAULT_PLAYER, name: `player ${number}` };
}

export function fieldsOf(sdat: SdatIndex, play: PlaySettings): RecordField[] {
  const player = playerOf(sdat, play.player);
  const choicesIn = (items: ReadonlyMap<number, { name: string }>): RecordField['choices'] =>
    items.size > 0 ? Array.from(items, ([value, { name }]) => ({ value, name })) : undefined;
  const shown: Partial<Record<string, Partial<RecordField>>> = {
    bank: {
      text: sdat.banks.get(play.bank)?.name ?? `${play.bank} (missing)`,
      choices: choicesIn(sdat.banks),
    },
    player: { text: player.name, choices: choicesIn(sdat.players) },
    channelMask: { text: player.channelMask === 0 ? 'all' : `0x${hex(player.channelMask, 4)}` },
  };
  const field = ({ key, title, doc, max }: Field<string>, value: number): RecordField => ({
    key,
    title,
    doc,
    max,
    value,
    text: String(value),
    ...shown[key],
  });
  return [
    ...SONG_FIELDS.map((own) => field(own, play[own.key])),
    ...PLAYER_FIELDS.map((own) => field(own, player[own.key])),
  ];
}
