import { ListingBuilder } from '../../../kit/listing/listing-builder';
import { hasTrack } from '../../../model/engine';
import type { Listing, Row, VariableInfo } from '../../../model/listing';
import { CHANNELS, type Game, LARGEST_SEQUENCE, PORTS, TICKS_PER_QUARTER } from '../layout/games';
import { Walker } from './walker';

const PORT_COMMANDS = ['ldio', 'stio', 'subio'];
const RANDOM_COMMANDS = ['rand', 'randtoptr', 'randptr', 'randvel', 'randgate'];

/** The sequence's ports are the song's variables, since they are how the game steers it. */
function variablesOf(game: Game, rows: readonly Row[]): VariableInfo[] {
  const ports = new Set(
    rows.flatMap(({ opcode, values }) =>
      opcode.section === 'sequence' && PORT_COMMANDS.includes(opcode.mnemonic) ? values[0] : [],
    ),
  );
  const range = { min: -128, max: 127 };
  if (!game.isZelda) return ports.size > 0 ? [{ index: 0, name: 'Variation', initial: 0, ...range }] : [];
  return [...ports]
    .filter((index) => index < PORTS)
    .sort((a, b) => a - b)
    .map((index) => ({ index, name: `Port ${index}`, initial: -1, ...range }));
}

export function decode(game: Game, bytes: Uint8Array): Listing {
  const builder = new ListingBuilder(bytes);
  builder.ticksPerQuarter = TICKS_PER_QUARTER;
  const walker = new Walker(game, builder);
  walker.listAll();
  if (walker.isCutShort) {
    builder.report('warning', 0, 1, 'The scripts branch in too many ways to follow. Some are shown as data.');
  }
  if (bytes.length > LARGEST_SEQUENCE) {
    builder.report(
      'warning',
      LARGEST_SEQUENCE,
      1,
      'No pointer can reach past the first 64 KiB of a sequence.',
    );
  }
  const channels = Array.from({ length: CHANNELS }, (_, index) => ({ index, name: `Channel ${index}` }));
  const listing = builder.finish({
    tracks: channels.filter(({ index }) => hasTrack(walker.channels, index)),
    start: 0,
  });
  return {
    ...listing,
    variables: variablesOf(game, listing.rows),
    usesRandom: listing.rows.some(({ opcode }) => RANDOM_COMMANDS.includes(opcode.mnemonic)),
    isPartial: listing.isPartial === true || walker.isCutShort,
  };
}
