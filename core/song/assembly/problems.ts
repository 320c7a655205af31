import type { Severity } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

/** A stretch of one line of text. All three count from 0, and `endColumn` is excluded. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
}

export interface Problem extends Place {
  readonly severity: Severity;
  readonly message: string;
}

/** Collects problems up to a limit. Errors and warnings count apart, so that warnings cannot hide an error. */
export class ProblemList {
  private readonly errors: Problem[] = [];
  private readonly others: Problem[] = [];
  private readonly errorLines = new Set<number>();

  get errorCount(): number {
    return this.errors.length;
  }

  /** Whether further errors would go unlisted. */
  get isFull(): boolean {
    return this.errors.length > LIMITS.diagnostics;
  }

  hasErrorOn(line: number): boolean {
    return this.errorLines.has(line);
  }

  add(severity: Severity, { line, column, endColumn }: Place, message: string): void {
    const list = severity === 'error' ? this.errors : this.others;
    if (list.length > LIMITS.diagnostics) return;
    if (severity === 'error') this.errorLines.add(line);
    const listed = list.length < LIMITS.diagnostics ? message : 'Further problems are not listed.';
    list.push({ severity, line, column, endColumn, message: listed });
  }

  /** In the order of the text. */
  sorted(): Problem[] {
    return [...this.errors, ...this.others].sort((a, b) => a.line - b.line || a.column - b.column);
  }
}
