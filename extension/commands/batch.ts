import * as vscode from 'vscode';
import type { SongOutcome } from '../../core/song/export/batch';
import { Cancelled } from '../../core/song/export/job/work';
import { nameOf } from '../files/disk';
import { notify } from '../notify';
import type { Services } from '../services';
import { reportOn } from './outcome-report';
import { type ShownWork, withWork } from '../progress';

export interface BatchJob {
  /** For the progress bar. */
  readonly title: string;
  /** For the report, in the past tense. */
  readonly verb: string;
  readonly folder: vscode.Uri;
  run(work: ShownWork, done: (outcome: SongOutcome) => void): Promise<unknown>;
}

/** Runs a job that writes files, and says what came of it, even if it was cancelled. */
export async function runBatch({ snapshots }: Services, job: BatchJob): Promise<void> {
  const outcomes: SongOutcome[] = [];
  let wasCancelled = false;
  try {
    await withWork(job.title, (work) => job.run(work, (outcome) => outcomes.push(outcome)));
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    wasCancelled = true;
  }
  const folderName = nameOf(job.folder);
  const { severity, summary, details } = reportOn({ verb: job.verb, folderName, outcomes, wasCancelled });
  const showReport = (): unknown =>
    vscode.window.showTextDocument(snapshots.add('Report.txt', details ?? ''));
  notify(severity, summary, details === undefined ? {} : { 'Show Report': showReport });
}
