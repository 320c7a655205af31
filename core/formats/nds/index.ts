import type { Family } from '../../model/format';

export const nds: Family = { formats: [] };
