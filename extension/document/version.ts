import type { Archive } from '../../core/model/archive';

/** A state of a file: its bytes as read, and the members replaced since. Keeping one for undo costs little. */
export class Version {
  constructor(
    private readonly base: Uint8Array,
    /** `base` as it was opened, once a member has been replaced. */
    private readonly origin?: Archive,
    private readonly replaced: ReadonlyMap<string, Uint8Array> = new Map(),
  ) {}

  /** What the edits were made in. It holds even if one of them spoils the signature. */
  get format(): string | undefined {
    return this.origin?.format;
  }

  bytes(): Uint8Array {
    return this.origin?.rebuild?.(this.replaced) ?? this.base;
  }

  /** `shown` is this version as it is opened now, which may be as another format than before. */
  withMember(shown: Archive, member: string, bytes: Uint8Array): Version {
    if (shown.format !== this.format) return new Version(this.bytes(), shown, new Map([[member, bytes]]));
    return new Version(this.base, this.origin, new Map(this.replaced).set(member, bytes));
  }
}
