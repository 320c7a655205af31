import type { Song } from '../../core/model/song';
import type { SongLength } from '../../core/protocol/to-page';
import { perform } from '../../core/song/analysis/perform';
import { giveWay } from '../timing';

const REPORT_EVERY_MS = 80;

/** Works out the lengths that a song list asks for, one song at a time, between other work. */
export class SongLengths {
  private wanted: string[] = [];
  private readonly reported = new Set<string>();
  private isWorking = false;

  constructor(
    private readonly load: (songId: string) => Promise<Song>,
    private readonly report: (lengths: SongLength[]) => void,
  ) {}

  /** Replaces the previous request. */
  want(songIds: readonly string[]): void {
    this.wanted = [...songIds];
    if (!this.isWorking) void this.work();
  }

  /** Of these songs, reports again those that the list already has. */
  renew(songIds: readonly string[]): void {
    this.want([...new Set([...this.wanted, ...songIds.filter((id) => this.reported.has(id))])]);
  }

  /** Call when the list has dropped its lengths, or is gone. */
  reset(): void {
    this.wanted = [];
    this.reported.clear();
  }

  private async measure(songId: string): Promise<SongLength> {
    try {
      const { seconds, ending } = perform(await this.load(songId));
      return { songId, seconds, loops: ending === 'loops' };
    } catch {
      // Choosing the song shows what is wrong with it.
      return { songId, loops: false };
    }
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    let lengths: SongLength[] = [];
    let reportedAt = Date.now();
    for (;;) {
      await giveWay();
      const songId = this.wanted.shift();
      if (songId !== undefined) lengths.push(await this.measure(songId));
      if (lengths.length > 0 && (this.wanted.length === 0 || Date.now() - reportedAt > REPORT_EVERY_MS)) {
        for (const length of lengths) this.reported.add(length.songId);
        this.report(lengths);
        lengths = [];
        reportedAt = Date.now();
      }
      if (this.wanted.length === 0) break;
    }
    this.isWorking = false;
  }
}
