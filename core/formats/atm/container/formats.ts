import type { Format } from '../../../model/format';

/** The family's formats, among which a song that is found must be placed. */
export type AtmFormats = Readonly<Record<'released' | 'later' | 'track' | 'draft' | 'atm2', Format>>;
