// How fast Nintendo 64 songs render and open. It counts this process's time, so it bears a busy machine.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { openFile } from '../../core/files/open-file';
import { analyse } from '../../core/song/analysis/analyse';
import { renderNative } from '../support/render';
import { corpusBytes, corpusFiles, corpusPath, diskFolder, sample, samplePath } from '../support/corpus';
import { median, report } from './measure';

const SECONDS = 60;

function cpuSeconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export async function benchN64() {
  if (!existsSync(samplePath('n64'))) return;
  console.log('\nNintendo 64');
  const songs = [];
  for (const file of corpusFiles(sample('n64'), /n64\/(oot|mm|sm64)\/.*\.(z?seq|m64|ootrs|mmrs)$/)) {
    const name = path.basename(file);
    const archive = await openFile(
      { name, bytes: corpusBytes(file) },
      diskFolder(path.dirname(corpusPath(file))),
    );
    const song = archive.songs[0].load();
    const analysis = 1000 * cpuSeconds(() => analyse(song));
    const speed = SECONDS / cpuSeconds(() => renderNative(song, SECONDS * song.format.audio.sampleRate));
    songs.push({ name, analysis, speed });
  }
  const [slowest] = songs.toSorted((a, b) => a.speed - b.speed);
  const [longest] = songs.toSorted((a, b) => b.analysis - a.analysis);
  report(`Rendering, the median of ${songs.length} songs`, median(songs.map(({ speed }) => speed)), 'times');
  report(`Rendering, the slowest (${slowest.name})`, slowest.speed, 'times', { atLeast: 100 });
  report('Analysis, the median', median(songs.map(({ analysis }) => analysis)), 'ms');
  report(`Analysis, the slowest (${longest.name})`, longest.analysis, 'ms');
}
