import { sameBytes } from '../../core/base/bytes';
import { familyOf } from '../../core/files/registry';
import type { BankFile } from '../../core/model/song';
import type { BankMessage, PostedBank } from '../../core/protocol/banks';
import type { SongFile } from '../document/song-file';
import type { Shown } from '../editor/presenter';
import { owned } from '../editor/song-message';
import { bankFor, banksOf, type ShownBank } from './shown-bank';

/** Keeps one page's whole bank up to date while it wants one, sending only the files that have changed. */
export class BankSender {
  wish: { readonly isWanted: boolean; readonly bankId?: string } = { isWanted: false };
  private sent: readonly BankFile[] = [];
  /** The rest of the last message, as JSON. */
  private sentRest = '';

  constructor(
    private readonly file: SongFile,
    private readonly post: (message: BankMessage) => void,
  ) {}

  /** Call when the page has been loaded anew. */
  reset(): void {
    this.sent = [];
    this.sentRest = '';
  }

  /** The bank that the user is looking at, or else the song's. */
  current(shown: Shown | undefined): Promise<ShownBank | string> {
    return bankFor(this.file, shown, this.wish.isWanted ? this.wish.bankId : undefined);
  }

  /** True if the file is a bank and nothing else, which is sent unasked. */
  async send(shown: Shown | undefined): Promise<boolean> {
    if (this.file.archive && !this.wish.isWanted) return false;
    const opened = await banksOf(this.file);
    const standsAlone = !this.file.archive && opened !== undefined;
    if (!standsAlone && !this.wish.isWanted) return false;
    const current = await this.current(shown);
    const bank = typeof current === 'string' ? current : this.posted(current, shown);
    const choices = opened?.banks.map(({ id, name }) => ({ id, name })) ?? [];
    const message: BankMessage = { type: 'bank', bank, choices, standsAlone };
    const hasBytes = typeof bank !== 'string' && bank.files.some(({ bytes }) => bytes);
    const rest = JSON.stringify({
      ...message,
      bank: typeof bank === 'string' ? bank : { ...bank, files: bank.files.map(({ name }) => name) },
    });
    if (hasBytes || rest !== this.sentRest) this.post(message);
    this.sent = typeof current === 'string' ? [] : current.setUp.bank;
    this.sentRest = rest;
    return standsAlone;
  }

  private posted({ name, format, setUp, song, editing }: ShownBank, shown: Shown | undefined): PostedBank {
    const files = setUp.bank.map(({ bytes, ...file }) =>
      this.sent.some((old) => old.slot === file.slot && (old.bytes === bytes || sameBytes(old.bytes, bytes)))
        ? file
        : { ...file, bytes: owned(bytes) },
    );
    const [family, settings] = [familyOf(format.id) ?? '', setUp.settings ?? {}];
    return { name, family, format: format.id, settings, files, songId: song && shown?.entry.id, editing };
  }
}
