import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { FORMATS } from '../../../core/files/registry';
import { textExtensionOf } from '../../../core/song/assembly/text-files';
import { MOST_LOOPS } from '../../../core/song/export/job/exported';
import { LOOP_STYLES } from '../../../core/song/export/midi';
import { DEFAULT_FADE_SECONDS, DEFAULT_LOOPS } from '../../../core/song/export/wav';
import { EXAMPLES } from '../../../extension/example-list';
import { ROOT } from '../../rig/project.mjs';

const manifest = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const { commands, configuration, grammars, keybindings, languages, menus, walkthroughs } =
  manifest.contributes;
const settings = Object.assign({}, ...configuration.map(({ properties }) => properties));

describe('the manifest', () => {
  it('gives format settings the range and default that their format does', () => {
    const own = Object.entries(settings).filter(([name]) => /^bytescore\.(?!export\.)\w+\./.test(name));
    expect(own.length).toBeGreaterThan(0);
    for (const [name, { minimum, maximum, default: fallback }] of own) {
      const [, id, key] = name.split('.');
      const setting = FORMATS.find((format) => format.id === id).settings.find((one) => one.key === key);
      expect(setting, name).toMatchObject({ min: minimum, max: maximum, default: fallback });
    }
  });

  it('has the export defaults of the command line', () => {
    expect(settings['bytescore.export.wav.loops']).toMatchObject({
      default: DEFAULT_LOOPS,
      maximum: MOST_LOOPS,
    });
    expect(settings['bytescore.export.wav.fadeSeconds'].default).toBe(DEFAULT_FADE_SECONDS);
    expect(settings['bytescore.export.midi.loopStyle']).toMatchObject({
      enum: Object.keys(LOOP_STYLES),
      enumDescriptions: Object.values(LOOP_STYLES),
    });
  });

  it('puts only declared commands in menus and on keys', () => {
    const declared = commands.map(({ command }) => command);
    for (const { command } of [...Object.values(menus).flat(), ...keybindings])
      expect(declared).toContain(command);
  });

  it("gives the assembly language every format's text files", () => {
    for (const format of FORMATS) expect(languages[0].extensions).toContain(textExtensionOf(format));
  });

  it('names only files that exist', () => {
    const pages = walkthroughs[0].steps.map(({ media }) => media.markdown);
    const named = [manifest.icon, languages[0].configuration, grammars[0].path, ...pages];
    expect(named.filter((file) => !existsSync(path.join(ROOT, file)))).toEqual([]);
  });
});

describe('the list of examples', () => {
  it('has every example file and source, and nothing else', () => {
    const filesIn = (folder) =>
      readdirSync(path.join(ROOT, 'examples', folder), { withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name !== 'README.md')
        .map(({ name }) => folder + name);
    const listed = new Set(EXAMPLES.flatMap(({ name, companions }) => [name, ...companions]));
    expect([...listed].sort()).toEqual([...filesIn(''), ...filesIn('sources/')].sort());
  });
});
