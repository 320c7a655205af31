// A bundle of its own, added to the worklet only when a SoundFont is chosen. Worklets cannot import on demand.
import { PartialSoundFont } from '../../core/song/soundfont/split';
import { scope } from './scope';

scope.loadSoundFont = (tables) => PartialSoundFont.of(tables);
