import { documentOpcode } from '../../core/song/reading/documentation';

const SECTIONS = {
  header: 'Header fields',
  note: 'Notes',
  wait: 'Time',
  flow: 'Control flow',
  instrument: 'Instruments',
  mix: 'Mixing',
  pitch: 'Pitch',
  tempo: 'Tempo',
  variable: 'Variables',
  other: 'Other commands',
  data: 'Data',
};

const escaped = (text) => text.replace(/[\\`*_<[|]/g, '\\$&');
const table = (heads, rows) =>
  [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

function entry(opcode) {
  const { mnemonic, title, layout, doc, operands, quirks } = documentOpcode(opcode);
  const rows = operands.map(({ name, storage, range, doc: about }) =>
    [name, storage, range, about].map(escaped),
  );
  return [
    `### \`${mnemonic}\`: ${escaped(title)}`,
    layout.length > 0 && `Bytes: ${layout.map((part) => `\`${part}\``).join(' ')}`,
    escaped(doc),
    rows.length > 0 && table(['Operand', 'Stored as', 'Range', 'Meaning'], rows),
    ...quirks.map((quirk) => `> ${escaped(quirk)}`),
  ];
}

function settings(format) {
  const rows = format.settings.map(({ key, doc, min, max, default: initial }) => [
    `\`${key}\``,
    `${min} to ${max}`,
    initial,
    escaped(doc),
  ]);
  return rows.length > 0
    ? ['## Settings', table(['Key for `--set`', 'Range', 'Default', 'Meaning'], rows)]
    : [];
}

/** A format's page in docs/reference, from its opcode table. */
export function referencePage(format) {
  const sections = Object.entries(SECTIONS).flatMap(([kind, heading]) => {
    const entries = format.opcodes.entries.filter((opcode) => opcode.kind === kind);
    return entries.length > 0 ? [`## ${heading}`, ...entries.flatMap(entry)] : [];
  });
  const blocks = [
    '<!-- Generated from the opcode table by `npm run generate`. -->',
    `# ${format.name}`,
    `Format id: \`${format.id}\`.`,
    escaped(format.about),
    ...settings(format),
    ...sections,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
