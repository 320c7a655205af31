import type { Container, Scanner } from '../../../model/archive';
import { romContainer } from './rom';
import { scanSoundFiles } from './scan';
import { sdatContainer } from './sdat';

export { banksFromFiles } from '../pairing/banks-from-files';
export { findBank } from '../pairing/find-bank';

export const containers: readonly Container[] = [sdatContainer, romContainer];
export const scanners: readonly Scanner[] = [scanSoundFiles];
