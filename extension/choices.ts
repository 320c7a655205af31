import * as v from 'valibot';

const KEY = 'choices';
const VERSION = 1;
const REMEMBERED_FILES = 1000;

/** Those that choose one of the game's own banks, for what plays in its place. */
const settings = v.optional(v.record(v.string(), v.number()));

const soundChoiceSchema = v.variant('kind', [
  v.object({ kind: v.literal('standIn'), settings }),
  v.object({ kind: v.literal('soundFont'), uri: v.string(), settings }),
  /** `name` tells which of the banks that the files give. */
  v.object({ kind: v.literal('bank'), uris: v.pipe(v.array(v.string()), v.nonEmpty()), name: v.string() }),
  /** Whatever a song of another file plays with, for text that was made from that song. */
  v.object({ kind: v.literal('song'), uri: v.string(), songId: v.string() }),
]);
export type SoundChoice = v.InferOutput<typeof soundChoiceSchema>;

const fileChoicesSchema = v.object({
  uri: v.string(),
  format: v.optional(v.string()),
  sounds: v.array(v.object({ member: v.string(), choice: soundChoiceSchema })),
  /** Values for settings of the format, such as a reverb that was found by ear. */
  settings: v.optional(v.record(v.string(), v.number())),
});
type FileChoices = v.InferOutput<typeof fileChoicesSchema>;

const storedSchema = v.object({ version: v.literal(VERSION), files: v.array(v.unknown()) });

/** The part of a Memento that is needed. */
export interface Storage {
  get(key: string): unknown;
  update(key: string, value: unknown): PromiseLike<void>;
}

/** What the user has chosen for each file, by its URI. What cannot be understood counts as not chosen. */
export class Choices {
  /** Every song of a list asks, and another window may write at any time. */
  private checked: { stored?: unknown; files: FileChoices[] } = { files: [] };

  constructor(private readonly storage: Storage) {}

  formatOf(uri: string): string | undefined {
    return this.of(uri).format;
  }

  soundOf(uri: string, member: string): SoundChoice | undefined {
    return this.of(uri).sounds.find((sound) => sound.member === member)?.choice;
  }

  settingsOf(uri: string): FileChoices['settings'] {
    return this.of(uri).settings;
  }

  /** The SoundFonts in use for any file, latest first. */
  soundFonts(): string[] {
    const choices = this.all().flatMap(({ sounds }) => sounds.map(({ choice }) => choice));
    return [...new Set(choices.flatMap((choice) => (choice.kind === 'soundFont' ? choice.uri : [])))];
  }

  setFormat(uri: string, format: string | undefined): Promise<void> {
    return this.store({ ...this.of(uri), format });
  }

  setSound(uri: string, member: string, choice: SoundChoice | undefined): Promise<void> {
    const file = this.of(uri);
    const others = file.sounds.filter((sound) => sound.member !== member);
    return this.store({ ...file, sounds: choice ? [{ member, choice }, ...others] : others });
  }

  setSettings(uri: string, settings: FileChoices['settings']): Promise<void> {
    return this.store({ ...this.of(uri), settings });
  }

  /** For a file that is renamed or saved under another name. */
  async copy(from: string, to: string): Promise<void> {
    const file = this.all().find(({ uri }) => uri === from);
    if (file) await this.store({ ...file, uri: to });
  }

  private all(): FileChoices[] {
    const stored = this.storage.get(KEY);
    if (stored !== this.checked.stored) {
      const files = v.is(storedSchema, stored) ? stored.files : [];
      this.checked = { stored, files: files.filter((file) => v.is(fileChoicesSchema, file)) };
    }
    return this.checked.files;
  }

  private of(uri: string): FileChoices {
    return this.all().find((file) => file.uri === uri) ?? { uri, sounds: [] };
  }

  private async store(file: FileChoices): Promise<void> {
    const others = this.all().filter(({ uri }) => uri !== file.uri);
    const isEmpty = (file.format ?? file.settings) === undefined && file.sounds.length === 0;
    const files = isEmpty ? others : [file, ...others];
    await this.storage.update(KEY, { version: VERSION, files: files.slice(0, REMEMBERED_FILES) });
  }
}
