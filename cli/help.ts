import { CONTAINERS, FORMATS } from '../core/files/registry';
import { LOOP_STYLES } from '../core/song/export/midi';
import { columns } from './terminal';

function section(title: string, rows: readonly (readonly string[])[]): string {
  return ['', `${title}:`, ...columns(rows, 50).map((line) => `  ${line}`)].join('\n');
}

export function overviewHelp(): string {
  return [
    section(
      'Formats',
      [...FORMATS, ...CONTAINERS].map(({ id, name }) => [id, name]),
    ),
    section('Examples', [
      ['bytescore info sound_data.sdat', 'List its songs'],
      ['bytescore wav sound_data.sdat --all -o music', 'Render them all'],
      ['bytescore midi field.sseq -o field.mid', 'Convert one song'],
      ['bytescore help wav', "Show a command's options"],
    ]),
    '\nExit status: 0 on success, 1 for a file that cannot be handled, 2 for wrong usage.',
  ].join('\n');
}

export function settingsHelp(): string {
  const rows = FORMATS.flatMap(({ id, settings }) =>
    settings.map(({ key, title, min, max, default: usual }, index) => [
      index === 0 ? id : '',
      `${key}=${usual}`,
      `${title}, ${min} to ${max}`,
    ]),
  );
  return section('Settings for --set, with their defaults', rows);
}

export function loopStylesHelp(): string {
  return section('Loop styles', Object.entries(LOOP_STYLES));
}
