import type { Diagnostic } from '../../model/diagnostic';
import { LIMITS } from '../../model/limits';

/** Collects diagnostics without repeats, up to a limit. */
export class DiagnosticList {
  private readonly byKey = new Map<string, Diagnostic>();
  private overflow: Diagnostic | undefined;

  add(diagnostic: Diagnostic): void {
    const key = `${diagnostic.offset} ${diagnostic.message}`;
    if (this.byKey.has(key)) return;
    if (this.byKey.size < LIMITS.diagnostics) this.byKey.set(key, diagnostic);
    else this.overflow ??= { ...diagnostic, severity: 'info', message: 'Further problems are not listed.' };
  }

  /** In order of offset. */
  sorted(): Diagnostic[] {
    const all = [...this.byKey.values(), ...(this.overflow ? [this.overflow] : [])];
    return all.sort((a, b) => a.offset - b.offset);
  }
}
