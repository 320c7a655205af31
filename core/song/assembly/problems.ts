import type { Severity } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

/** A stretch of one line of text. All three count from 0, and `endColumn` is excluded. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
}

/** A line that an `#include` brings has a number between that of the `#include` and the next. */
export function isIncluded({ line }: Pick<Place, 'line'>): boolean {
  return !Number.isInteger(line);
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
  /** By the number of an included line. */
  private readonly origins = new Map<number, { readonly place: Place; readonly where: string }>();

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

  /** From now on a problem on this line is shown at `place`, and its message starts by saying `where` it is. */
  addOrigin(line: number, place: Place, where: string): void {
    this.origins.set(line, { place, where });
  }

  /** The problem as it is shown in the text itself. */
  shown(severity: Severity, place: Place, message: string): Problem {
    const origin = this.origins.get(place.line);
    const { line, column, endColumn } = origin?.place ?? place;
    return { severity, line, column, endColumn, message: origin ? `${origin.where}: ${message}` : message };
  }

  add(severity: Severity, place: Place, message: string): void {
    const list = severity === 'error' ? this.errors : this.others;
    if (list.length > LIMITS.diagnostics) return;
    if (severity === 'error') this.errorLines.add(place.line);
    const listed = list.length < LIMITS.diagnostics ? message : 'Further problems are not listed.';
    list.push(this.shown(severity, place, listed));
  }

  /** In the order of the text. */
  sorted(): Problem[] {
    return [...this.errors, ...this.others].sort((a, b) => a.line - b.line || a.column - b.column);
  }
}
