const MIB = 1024 * 1024;

/** Bounds on what a file can make us do. Each is far above any real file; docs/limits.md lists them. */
export const LIMITS = {
  /** The largest DS cartridge. */
  fileBytes: 512 * MIB,
  sequenceBytes: 2 * MIB,
  /** What is unpacked from one file, with its libraries. */
  inflatedBytes: 256 * MIB,
  /** One SSF or PSF, inflated. It is an image of a console's memory, which has at most 2 MiB. */
  memoryImageBytes: 4 * MIB,
  midiBytes: 8 * MIB,
  /** All the members of a ZIP package, unpacked. */
  packageBytes: 32 * MIB,
  packageMembers: 1024,
  textBytes: 32 * MIB,
  /** Words, marks and line ends in assembly text. */
  assemblyTokens: 2_500_000,
  /** By one assembly text, and by what it includes. */
  includedFiles: 256,
  macroExpansionTokens: 2_000_000,
  /** Tracks are bits of a 32-bit mask. */
  tracks: 32,
  /** Places in an unknown file that are looked at closely, for each console. */
  scanCandidates: 1_000_000,
  songsPerFile: 65_536,
  /** Commands and header fields in one listing. */
  listedRows: 300_000,
  /** On one track. */
  commandsPerTick: 10_000,
  /** Commands, notes and controller changes in one performance. */
  performedEvents: 3_000_000,
  performedNotes: 300_000,
  /** That the debugger follows a song for. */
  debuggedCommands: 500_000,
  songSeconds: 3600,
  /** In one bank. */
  zones: 32_768,
  /** Of a WAV file that is to become a sample. */
  recordingSeconds: 120,
  diagnostics: 1000,
} as const;
