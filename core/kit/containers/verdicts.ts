import { plural } from '../../base/numbers';
import type { Finding, Verdict } from '../../model/records';

/** A finding that calls for action, as opposed to a remark. */
export const isTrouble = ({ severity }: Finding): boolean => severity !== 'info';

/** From the worst to the best. */
const OUTLOOKS = [
  'will not play',
  'unlikely to play',
  'at risk',
  'unknown',
  'likely to load',
  'will load',
] as const;
export type Outlook = (typeof OUTLOOKS)[number];

/** A verdict in a few words. It is only as certain as its least certain finding about memory. */
export function outlookOf({ findings }: Verdict): Outlook {
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0)
    return errors.some(({ certainty }) => certainty === 'certain') ? 'will not play' : 'unlikely to play';
  if (findings.some(isTrouble)) return 'at risk';
  const certainties = findings.filter(({ topic }) => topic === 'memory').map(({ certainty }) => certainty);
  if (certainties.length === 0 || certainties.includes('unknown')) return 'unknown';
  return certainties.includes('likely') ? 'likely to load' : 'will load';
}

/** The outlook of the song whose verdict comes first, made worse by trouble in its group, its player or the ROM. */
export function overallOutlook([song, ...others]: readonly Verdict[]): Outlook {
  const troubles = others.flatMap(({ findings }) => findings.filter(isTrouble));
  return outlookOf({ ...song, findings: [...song.findings, ...troubles] });
}

export const findingText = ({ message, remedy }: Finding): string => [message, remedy].join(' ').trimEnd();

/** How many songs have each outlook, as a sentence. */
export function tallyOf(songs: readonly Verdict[]): string {
  const outlooks = songs.map(outlookOf);
  const counts = OUTLOOKS.flatMap((outlook) => {
    const { length } = outlooks.filter((own) => own === outlook);
    return length > 0 ? `${length} ${outlook}` : [];
  });
  const { length } = songs.filter(({ findings }) => findings.some(({ topic }) => topic === 'silence'));
  const silence = length > 0 ? ` Some or all notes are silent in ${length}.` : '';
  return `${plural(songs.length, 'song')} checked${counts.length > 0 ? `: ${counts.join(', ')}` : ''}.${silence}`;
}
