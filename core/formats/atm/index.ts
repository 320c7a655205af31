import type { Family } from '../../model/format';

export const atm: Family = { formats: [] };
