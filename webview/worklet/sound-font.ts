// A bundle of its own, added to the worklet only when a SoundFont is chosen. Worklets cannot import on demand.
import { loadSoundFont } from '../../core/song/soundfont/load';
import { scope } from './scope';

scope.loadSoundFont = loadSoundFont;
