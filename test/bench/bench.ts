// `npm run bench`, or `npm run bench -- archives songs editor` for some of its parts.
import { cpus } from 'node:os';
import { benchArchives, benchSongs } from './core';
import { benchDebugger } from './debugger';
import { benchEditor } from './editor';
import { benchEffects } from './effects';
import { benchImport } from './import';
import { benchCommands, benchTurns } from './jobs';
import { benchN64 } from './n64';
import { benchRom } from './rom';
import { benchRealSoundFonts } from './real-soundfonts';
import { allSongs, HAS_CORPUS } from './songs';
import { benchSoundFontExport } from './soundfonts';

export async function main(parts) {
  const wants = (part) => parts.length === 0 || parts.includes(part);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}`);
  if (!HAS_CORPUS) console.log('../shared/corpus is absent, so the examples stand in for it.');
  // First, since peak memory can only rise.
  if (wants('archives')) await benchArchives();
  if (wants('sf2')) await benchSoundFontExport();
  if (wants('effects')) await benchEffects();
  if (wants('commands')) benchCommands();
  const songs = await allSongs();
  if (wants('songs')) await benchSongs(songs);
  if (wants('turns')) await benchTurns(songs);
  if (wants('n64')) await benchN64();
  if (wants('import')) await benchImport();
  if (wants('rom')) await benchRom();
  if (wants('soundfonts')) await benchRealSoundFonts(songs);
  if (wants('debugger')) benchDebugger(songs);
  if (wants('editor')) await benchEditor(songs);
}
