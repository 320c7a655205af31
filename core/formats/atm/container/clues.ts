import type { DataObject } from '../../../kit/c-source/declarations';
import { macrosOf, type Token } from '../../../kit/c-source/tokens';
import { FIT, type Fit, type Format } from '../../../model/format';
import type { AtmFormats } from './formats';
import { type MacroRole, roleOfMacro } from './library';

const STOP = 0x9f;
/** Release 1.2.6 would misread these, and only the later library has them. */
const LATER_MACROS = ['ATM_CUE', 'ATM_LONG_DELAY'];

/** What the macros of a declaration say about it. */
export interface Clues {
  readonly macros: ReadonlySet<string>;
  readonly roles: ReadonlySet<MacroRole>;
  /** An ATMlib2 pattern, which is declared by itself only so that its size can be taken. */
  readonly isLonePattern: boolean;
  /** Its first value is a classic command, so it has no header. */
  readonly startsWithCommand: boolean;
}

export interface Detection {
  readonly format: Format;
  readonly fit: Fit;
}

function rolesOf(tokens: readonly Token[]): Set<MacroRole> {
  return new Set([...macrosOf(tokens)].flatMap((name) => roleOfMacro(name) ?? []));
}

export function cluesOf({ tokens, cells }: DataObject): Clues {
  const macros = macrosOf(tokens);
  const roles = rolesOf(tokens);
  const firstRoles = cells.length > 0 ? rolesOf([cells[0].firstToken]) : roles;
  return {
    macros,
    roles,
    isLonePattern: macros.has('DEFINE_PATTERN') || (firstRoles.has('atm2') && !roles.has('score type')),
    startsWithCommand: firstRoles.has('classic'),
  };
}

export function bestFit(formats: AtmFormats, bytes: Uint8Array): Detection {
  return [formats.released, formats.draft, formats.atm2]
    .map((format) => ({ format, fit: format.detect(bytes) }))
    .reduce((best, other) => (other.fit > best.fit ? other : best));
}

/** The macros know best. Without them, the structure decides. */
export function formatOf(
  formats: AtmFormats,
  clues: Clues,
  { format, fit }: Detection,
  bytes: Uint8Array,
): Format {
  if (clues.roles.has('atm2') || clues.roles.has('score type')) return formats.atm2;
  const lacksHeader = fit === FIT.none && bytes[1] + bytes[2] > 0 && bytes.at(-1) === STOP;
  if (clues.startsWithCommand || clues.macros.has('ATM_SFX_TRACK') || lacksHeader) return formats.track;
  return LATER_MACROS.some((macro) => clues.macros.has(macro)) ? formats.later : format;
}
