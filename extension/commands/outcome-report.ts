import { plural } from '../../core/base/numbers';
import type { SongOutcome } from '../../core/song/export/batch';

/** A notification cuts off what is longer. */
const LONGEST_SUMMARY = 500;

export interface OutcomeReport {
  readonly severity: 'info' | 'warning' | 'error';
  readonly summary: string;
  /** Present if any song has a notice or failed. A notification shows only one line unless it has a button. */
  readonly details?: string;
}

export interface Batch {
  /** As in "Exported 3 files". */
  readonly verb: string;
  readonly folderName: string;
  readonly outcomes: readonly SongOutcome[];
  readonly wasCancelled: boolean;
}

function remarksOf({ failure, notices }: SongOutcome): readonly string[] {
  return failure === undefined ? notices : [`Failed: ${failure}`, ...notices];
}

/** What to tell the user after files have been written. */
export function reportOn({ verb, folderName, outcomes, wasCancelled }: Batch): OutcomeReport {
  const files = outcomes.flatMap((outcome) => outcome.files);
  const failed = outcomes.filter(({ failure }) => failure !== undefined).length;
  const remarkable = outcomes.filter((outcome) => remarksOf(outcome).length > 0);
  const severity = failed === 0 ? 'info' : files.length > 0 ? 'warning' : 'error';
  const what = files.length === 1 ? files[0] : plural(files.length, 'file');
  const written = files.length > 0 ? `${verb} ${what} to ${folderName}.` : 'Nothing was written.';
  const headline = wasCancelled ? `Cancelled. ${written}` : written;
  if (remarkable.length === 0) return { severity, summary: headline };

  const sections = remarkable.map((outcome) => [outcome.name, ...remarksOf(outcome)].join('\n  '));
  const details = `${[headline, ...sections].join('\n\n')}\n`;
  const whole = [headline, ...remarksOf(remarkable[0])].join(' ');
  if (outcomes.length === 1 && whole.length <= LONGEST_SUMMARY) return { severity, summary: whole, details };
  const noted = remarkable.length - failed;
  const counts = [
    failed > 0 && `${failed} failed.`,
    noted > 0 && `The report has remarks on ${plural(noted, 'song')}.`,
  ];
  return { severity, summary: [headline, ...counts].filter(Boolean).join(' '), details };
}
