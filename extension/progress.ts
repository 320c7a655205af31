import * as vscode from 'vscode';
import { Cancelled, type Work } from '../core/song/export/job/work';
import { plain } from './notify';
import { giveWay } from './timing';

/** How long a job may hold the extension host at a time. */
const TURN_MS = 10;

/**
 * A quicker job shows no progress. It would only flash, and the workbench hides a fourth notification in 0.8 s,
 * which could be the one with the result.
 */
const SHOW_AFTER_MS = 500;

type Bar = vscode.Progress<{ increment: number; message: string }>;

export class ShownWork implements Work {
  /** Lets a question that the job asks close when the job is cancelled. */
  readonly cancellation = new vscode.CancellationTokenSource();
  private bar?: Bar;
  private percent = 0;
  private shownPercent = 0;
  private turnStart = Date.now();

  showOn(bar: Bar, token: vscode.CancellationToken): void {
    this.bar = bar;
    token.onCancellationRequested(() => this.cancellation.cancel());
    this.draw();
  }

  readonly progress = (fraction: number): void => {
    this.percent = Math.floor(100 * fraction);
    this.draw();
  };

  readonly pause = async (): Promise<void> => {
    if (Date.now() - this.turnStart >= TURN_MS) {
      await giveWay();
      this.turnStart = Date.now();
    }
    if (this.cancellation.token.isCancellationRequested) throw new Cancelled();
  };

  private draw(): void {
    if (!this.bar || this.percent <= this.shownPercent) return;
    this.bar.report({ increment: this.percent - this.shownPercent, message: `${this.percent}%` });
    this.shownPercent = this.percent;
  }
}

/** Runs a job. If it takes a while, it gets a notification with a progress bar and a Cancel button. */
export async function withWork<Result>(
  title: string,
  job: (work: ShownWork) => Promise<Result>,
): Promise<Result> {
  const options = { title: plain(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  const work = new ShownWork();
  const result = job(work);
  const timer = setTimeout(() => {
    void vscode.window.withProgress(options, (bar, token) => {
      work.showOn(bar, token);
      return Promise.allSettled([result]);
    });
  }, SHOW_AFTER_MS);
  return result.finally(() => clearTimeout(timer));
}
