import type { Family } from '../../model/format';

export const leapfrog: Family = { formats: [] };
