import { plural } from '../../../base/numbers';
import type { Lose } from '../../../model/score';

export interface Notice {
  readonly severity: 'warning' | 'info';
  readonly message: string;
}

/** A file of thousands of broken tracks would otherwise give a warning for each. */
const MOST_REMARKS = 50;

/** Gathers what the user should know of an import: remarks, and counts of what was not carried over. */
export class Notices {
  private readonly remarks = new Map<string, Notice['severity']>();
  private readonly losses = new Map<string, { noun: string; count: number }>();

  readonly lose: Lose = (sentence, noun, count = 1) => {
    if (count > 0)
      this.losses.set(sentence, { noun, count: count + (this.losses.get(sentence)?.count ?? 0) });
  };

  remark(sentence: string): void {
    this.remarks.set(sentence, 'info');
  }

  warn(sentence: string): void {
    if (this.remarks.size < MOST_REMARKS) this.remarks.set(sentence, 'warning');
  }

  /** Warnings first. */
  list(): Notice[] {
    const remarks = Array.from(this.remarks, ([message, severity]) => ({ severity, message }));
    const losses = Array.from(this.losses, ([sentence, { noun, count }]): Notice => ({
      severity: 'warning',
      message: sentence.replace('#', plural(count, noun)),
    }));
    return [...remarks, ...losses].sort(
      (a, b) => Number(a.severity === 'info') - Number(b.severity === 'info'),
    );
  }
}
