import type { Family } from '../../model/format';
import { containers, scanners } from './container';
import { ssar, sseq } from './formats';

export const nds: Family = { name: 'nds', formats: [sseq, ssar], containers, scanners };
