/** What a row is about. It picks the row's colour. */
export const COMMAND_KINDS = [
  'header',
  'note',
  'wait',
  'flow',
  'instrument',
  'mix',
  'pitch',
  'tempo',
  'variable',
  'other',
  'data',
] as const;
export type CommandKind = (typeof COMMAND_KINDS)[number];

/** How a number is stored. */
export interface Codec {
  /** For byte layouts: "u8", "s16 LE", "B0+n". */
  readonly label: string;
  readonly min: number;
  readonly max: number;
  /** Set when the number lives in the opcode byte: the range of that byte. */
  readonly opcodeBytes?: readonly [first: number, last: number];
  /** The bytes that the number at `at` takes. May reach past the end of `bytes`. */
  sizeAt(bytes: Uint8Array, at: number): number;
  read(bytes: Uint8Array, at: number): number;
  /** The shortest encoding, or for a variable-width codec one of at least `width` bytes. */
  write(value: number, width?: number): number[];
}

/** What a value's meaning may depend on. */
export interface ValueContext {
  /** 0 where the format has no beat. */
  readonly ticksPerQuarter: number;
  /** Where the format has no beat: how long so many ticks last, from when the command first runs. */
  readonly secondsOf?: (ticks: number) => number;
  /** The format's settings, with defaults filled in. */
  readonly settings: Readonly<Record<string, number>>;
  /** Of a row that points somewhere: how many rows further on that is. Negative if it lies above. */
  readonly rowsAhead?: number;
  /** The names that the user has given, by variable number. */
  readonly variableNames?: Readonly<Partial<Record<number, string>>>;
}

export interface Operand {
  readonly name: string;
  readonly codec: Codec;
  readonly doc: string;
  readonly unit?: string;
  /** The values that make sense, if fewer than can be stored. Edits and assembly warn outside it. */
  readonly range?: readonly [min: number, max: number];
  /** The values that can be stored, where `Opcode.bits` makes them differ from the codec's. */
  readonly storable?: readonly [min: number, max: number];
  /**
   * `key`: a pitch, written as a note name, which transposing moves. `address`: written as a label.
   * `hex`: written in hexadecimal. `text`: big-endian ASCII such as a magic, written in quotes.
   */
  readonly syntax?: 'key' | 'address' | 'hex' | 'text';
  /** Added to a key to give the MIDI note that names it, where that differs from the format's own offset. */
  readonly keyOffset?: number;
  /** Trailing operands that assembly text may leave out for the dialect to work out. */
  readonly optional?: boolean;
  /** The value in a person's terms: "C#4", "25% left". */
  readonly show?: (value: number, context: ValueContext) => string;
}

/** Something that a user would not expect. A plain text is background, and one with `when` is a warning too. */
export type Quirk =
  | string
  | {
      readonly text: string;
      /** Whether it concerns a command with these values, by operand name. */
      readonly when: (values: Readonly<Record<string, number>>) => boolean;
    };

/** One form of a command, header field or directive: its bytes, its spelling and its documentation. */
export interface Opcode {
  /** Lower case. Header fields and directives start with a dot. */
  readonly mnemonic: string;
  /** Tells apart forms that share a mnemonic. Defaults to the mnemonic. */
  readonly id?: string;
  /** The kind of script that it belongs to, where a mnemonic means something else in each: "channel". */
  readonly section?: string;
  /** For a directive: the section that the lines below it are in. A name after it is a label. */
  readonly opens?: string;
  readonly title: string;
  readonly kind: CommandKind;
  /** Literal bytes and operands, in the order of the file. Text gives the operands in the same order. */
  readonly layout: readonly (number | Operand)[];
  /** Plain text, a few sentences. */
  readonly doc: string;
  readonly quirks?: readonly Quirk[];
  /** The entries that document this form's leading literal bytes, one a byte. */
  readonly prefixes?: readonly Opcode[];
  /** Moves bits between operands, for those that are stored in more than one place. */
  readonly bits?: {
    unpack(stored: readonly number[]): number[];
    pack(values: readonly number[]): number[];
  };
  /** Whether it starts the track that its first operand numbers. */
  readonly startsTrack?: boolean;
  /** The whole command in a person's terms. Defaults to the title and the operands' `show`. */
  readonly explain?: (values: readonly number[], context: ValueContext) => string;
  /** For a note whose key is its mnemonic: the same form at another pitch, if there is one. */
  readonly transposed?: (semitones: number) => Opcode | undefined;
}

export interface OpcodeTable {
  /** The documented entries, in the order of the reference page. One entry may stand for many forms. */
  readonly entries: readonly Opcode[];
  /**
   * The form with this id or mnemonic (lower case). It must find every form that a listing can hold.
   * Of several with one mnemonic it gives that of the section, or else the first.
   */
  find(name: string, section?: string): Opcode | undefined;
  /** Every mnemonic that assembly text may use, for completion and the grammar. */
  mnemonics(): readonly string[];
}
