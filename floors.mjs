// Who may import whom. The linter holds every arrow; docs/architecture.md has the picture.

/**
 * From the top down. A folder may import those on the lines below its own, and not its neighbours on the same line.
 * `*` stands for each folder there, so no format imports another.
 */
export const FLOORS = [
  ['extension', 'webview', 'cli'],
  ['core/protocol'],
  ['core/files'],
  ['core/song', 'core/formats/*'],
  ['core/kit'],
  ['core/model'],
  ['core/base'],
];

/** The one folder that may import a format. Everything else is handed its `Format`. */
export const KNOWS_FORMATS = 'core/files';

/** All that a format's folder may hold, from the top down. Each is a file or a folder, and imports those below it. */
export const FORMAT_PARTS = [
  'index',
  'compose',
  'pairing',
  'container',
  'sequencer',
  'dialect',
  'decode',
  'synth',
  'bank',
  'opcodes',
  'layout',
];
