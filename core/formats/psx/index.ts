import type { Family } from '../../model/format';

export const psx: Family = { formats: [] };
