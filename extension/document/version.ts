import { joined, type Pieces } from '../../core/base/pieces';
import { applyDelta, deltaBetween } from '../../core/kit/patches/delta';
import type { Archive, Shell } from '../../core/model/archive';
import type { Rewritten } from '../../core/model/records';

type Opener = (bytes: Uint8Array, format: string | undefined) => Promise<Archive>;

/** A state of a file, which shares with earlier ones all that is unchanged. Keeping one for undo costs little. */
export class Version {
  private constructor(
    /** By part: those that have been changed. Without a shell, part 0 is the whole file. */
    private readonly parts: ReadonlyMap<number, Pieces>,
    /** What the edits were made in. It holds even if one of them spoils the signature. */
    private readonly format?: string,
    /** That of the file before its first edit. */
    private readonly shell?: Shell,
  ) {}

  static of(bytes: Uint8Array): Version {
    return new Version(new Map([[0, [bytes]]]));
  }

  pieces(): Pieces {
    return this.withinShell()?.shell?.pieces() ?? this.parts.get(0) ?? [];
  }

  /** `format` is the one that the user has chosen, if any. */
  async open(opener: Opener, format = this.format): Promise<Archive> {
    return (format === this.format ? this.withinShell() : undefined) ?? opener(joined(this.pieces()), format);
  }

  /** `shown` is this version as it is opened now, which may be as another format than before. */
  after(shown: Archive, { part, bytes }: Rewritten): Version {
    const changed = (old: Pieces, whole: Uint8Array): Pieces => applyDelta(old, deltaBetween(whole, bytes));
    if (!shown.shell) {
      const old = this.pieces();
      return new Version(new Map([[0, changed(old, joined(old))]]), shown.format);
    }
    const isSameShell = this.shell !== undefined && shown.format === this.format;
    const parts = new Map(isSameShell ? this.parts : []);
    const old = shown.shell.parts[part].bytes;
    parts.set(part, changed(parts.get(part) ?? [old], old));
    return new Version(parts, shown.format, isSameShell ? this.shell : shown.shell);
  }

  private withinShell(): Archive | undefined {
    return this.shell?.withParts(new Map(Array.from(this.parts, ([part, pieces]) => [part, joined(pieces)])));
  }
}
