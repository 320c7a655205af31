import type { Outlook } from '../kit/containers/verdicts';
import type { Diagnostic } from '../model/diagnostic';
import type { Imported } from '../song/import';
import type { Choices } from '../song/import/choices';
import type { PartReport, Use } from '../song/import/report';

/** An instrument that a part can be given. */
export interface ProgramOption {
  readonly program: number;
  /** From the bank, so never trusted as markup. */
  readonly label: string;
  /** In a SoundFont, kits and other instruments are numbered apart, and this tells which it is. */
  readonly isKit?: boolean;
  /** The keys that have a sound, where that is known. */
  readonly keys?: readonly (readonly [lowest: number, highest: number])[];
}

export interface NamedUse extends Use {
  /** What the source means by the program or key. */
  readonly label: string;
}

export interface PartView extends PartReport {
  readonly programs: readonly NamedUse[];
  readonly keys: readonly NamedUse[];
}

/** What the page shows of an import, beside the song that it gives. */
export interface ImportView extends Pick<Imported, 'notices' | 'loops'> {
  /** That of the latest `importChoices` that it takes in. */
  readonly serial: number;
  readonly choices: Choices;
  /** "Nintendo DS SSEQ", "BGM_FIELD in game.nds". */
  readonly target: string;
  /** The titles of the buttons for `saveImport` and `saveImportAs`. */
  readonly buttons: readonly [save: string, saveAs?: string];
  /** Why there is nothing to save. The song that is shown is then silent. */
  readonly refusal?: string;
  /** Whether the game will play it, if it replaces a song: in a few words, and what calls for action. */
  readonly verdict?: {
    readonly outlook: Outlook;
    readonly findings: readonly Pick<Diagnostic, 'severity' | 'message'>[];
  };
  /** The target plays on a bank of the game's, and none has been chosen. */
  readonly lacksBank: boolean;
  /** More than 1 in a file of type 2. */
  readonly songs: number;
  readonly hasDsControllers: boolean;
  readonly parts: readonly PartView[];
  /** Empty if the target has no instruments. */
  readonly programs: readonly ProgramOption[];
  /** By key, where the target's drums are laid out as General MIDI's. */
  readonly drumNames?: readonly string[];
  /** In bytes. */
  readonly size: {
    readonly sequence: number;
    /** Of the sequence that it replaces. */
    readonly replaced?: number;
    /** Of a bank that is made for it, and the most that this may take. */
    readonly bank?: number;
    readonly budget?: number;
  };
}
