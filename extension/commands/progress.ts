import * as vscode from 'vscode';
import { Cancelled, type Work } from '../../core/export/work';
import { plain } from '../notify';
import { giveWay } from '../timing';

/** How long a job may hold the extension host at a time. */
const TURN_MS = 10;

/** Runs a job behind a notification with a progress bar and a Cancel button. */
export async function withWork<Result>(title: string, job: (work: Work) => Promise<Result>): Promise<Result> {
  const options = { title: plain(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (bar, token) => {
    let shownPercent = 0;
    let turnStart = Date.now();
    return job({
      progress(fraction) {
        const percent = Math.floor(100 * fraction);
        if (percent <= shownPercent) return;
        bar.report({ increment: percent - shownPercent, message: `${percent}%` });
        shownPercent = percent;
      },
      async pause() {
        if (Date.now() - turnStart >= TURN_MS) {
          await giveWay();
          turnStart = Date.now();
        }
        if (token.isCancellationRequested) throw new Cancelled();
      },
    });
  });
}
