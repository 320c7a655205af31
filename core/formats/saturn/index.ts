import type { Family } from '../../model/format';

export const saturn: Family = { formats: [] };
