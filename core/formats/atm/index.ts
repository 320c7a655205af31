import type { Family } from '../../model/format';
import { ATM2_FORMAT, DRAFT_FORMAT, LATER_FORMAT, RELEASED_FORMAT, TRACK_FORMAT } from './formats';
import { scanForSongs } from './container/scan';
import { sourceReader } from './container/source-reader';

export const atm: Family = {
  name: 'atm',
  formats: [RELEASED_FORMAT, LATER_FORMAT, TRACK_FORMAT, DRAFT_FORMAT, ATM2_FORMAT],
  scanners: [scanForSongs],
  sourceReader,
};
