import { signed } from '../../../base/numbers';
import { U8 } from '../../../kit/listing/codecs';
import type { Operand, Quirk } from '../../../model/opcode';
import type { TrackOpcode } from '../layout/encoding';
import { CLASSIC_RATE, classicTickSamples } from '../layout/tuning';
import {
  effectOff,
  glissando,
  INTERVALS,
  noiseReseed,
  stepOperand,
  tempos,
  timedMode,
  transpositions,
  volume,
} from './parts';

const ONE_SLIDE = 'A channel has one slide, so this ends either kind.';
const SLIDE_MODE = timedMode(6, { 6: 'on the pitch', 7: 'without limits' });
const NO_RESTORE = 'Until a plain volume slide comes, notes no longer bring the volume back.';

const VOLUME_SLIDE: TrackOpcode = {
  mnemonic: 'volslide',
  title: 'Volume slide',
  kind: 'mix',
  layout: [0x41, stepOperand('volume')],
  doc: 'Changes the volume every tick. Each note starts again from the set volume, so this makes an envelope.',
  quirks: ['It stops at 0, but has no upper limit: past 255 the volume wraps round.'],
  explain: ([step]) => `Volume ${signed(step)} a tick`,
};

const TIMED_VOLUME_SLIDE: TrackOpcode = {
  mnemonic: 'volslideadv',
  title: 'Volume slide, advanced',
  kind: 'mix',
  layout: [0x42, stepOperand('volume'), SLIDE_MODE],
  doc: 'Changes the volume at intervals, for slower fades.',
  quirks: [
    { text: 'While the mode is not 0, notes do not bring the volume back.', when: ({ mode }) => mode > 0 },
  ],
};

const PITCH_SLIDE: TrackOpcode = {
  mnemonic: 'pitchslide',
  title: 'Pitch slide',
  kind: 'pitch',
  layout: [0x44, stepOperand("oscillator's increment")],
  doc: 'Changes the frequency every tick, by 0.48 Hz for each unit, so low notes move further than high ones.',
  quirks: [NO_RESTORE],
  explain: ([step]) => `Pitch ${signed((step * CLASSIC_RATE) / 65_536, 1)} Hz a tick`,
};

const TIMED_PITCH_SLIDE: TrackOpcode = {
  mnemonic: 'pitchslideadv',
  title: 'Pitch slide, advanced',
  kind: 'pitch',
  layout: [0x45, stepOperand("oscillator's increment"), SLIDE_MODE],
  doc: 'Changes the frequency at intervals, by 0.48 Hz for each unit.',
  quirks: [
    {
      text: 'Release 1.2.6 slides the volume instead unless the mode has bit 6. Later ones always slide the pitch.',
      when: ({ mode }) => (mode & 0x40) === 0,
    },
    NO_RESTORE,
  ],
};

const ARPEGGIO_MODE = timedMode(5, { 5: 'restarts with each note', 6: 'two notes only' });
const ONE_ARPEGGIO = 'Arpeggio and note cut share their state, so this ends either.';

const ARPEGGIO: TrackOpcode = {
  mnemonic: 'arpeggio',
  title: 'Arpeggio',
  kind: 'pitch',
  layout: [0x47, INTERVALS, ARPEGGIO_MODE],
  doc: 'Cycles through the note and two above it, so that one channel suggests a chord. 0x43 is major, 0x34 minor.',
  quirks: ['The transposition is applied a second time to the notes of an arpeggio.'],
};

const NOTE_CUT: TrackOpcode = {
  mnemonic: 'notecut',
  title: 'Note cut',
  kind: 'pitch',
  layout: [0x54, timedMode(5, { 5: 'restarts with each note' })],
  doc: 'Chops the note into equal stretches of sound and silence.',
  quirks: ['Under transposition the gaps are not silent: they sound a low note.'],
};

const RESEED = noiseReseed(0x49, [
  'It counts its ticks in the set volume, which is lost.',
  'In release 1.2.6 only channel 3 reaches the generator. A seed of 0 silences it until the next reseed.',
]);

function depthOperand(what: string): Operand {
  return {
    name: 'depth',
    codec: U8,
    doc: `Added to or taken from the ${what} every tick.`,
    show: (depth) => `${depth} a tick`,
  };
}

const ONE_LFO = 'Tremolo and vibrato share their state, so this ends either.';
const NO_RETRIGGER: Quirk = {
  text: 'Bit 7 of the mode is described as a retrigger, but does nothing.',
  when: ({ mode }) => mode >= 0x80,
};

const TREMOLO: TrackOpcode = {
  mnemonic: 'tremolo',
  title: 'Tremolo',
  kind: 'mix',
  layout: [0x4e, depthOperand('volume'), timedMode(5, { 6: 'on the pitch' })],
  doc: 'Makes the volume fall and rise in turn. The mode says how often it changes direction.',
  quirks: [NO_RETRIGGER],
};

const VIBRATO: TrackOpcode = {
  mnemonic: 'vibrato',
  title: 'Vibrato',
  kind: 'pitch',
  layout: [0x50, depthOperand("oscillator's increment"), timedMode(5, { 6: 'on the volume' })],
  doc: 'Makes the pitch fall and rise in turn. The mode says how often it changes direction.',
  quirks: [NO_RETRIGGER, 'A new note does not restart it, so the swing may lie above or below the note.'],
};

const GLISSANDO = glissando(0x52, 'It acts after a note-off too, and so starts a note by itself.');
const [TRANSPOSE, ADD_TRANSPOSE, TRANSPOSE_OFF] = transpositions(0x4c, 0x4b, 0x4d);

export const CLASSIC_EFFECTS: readonly TrackOpcode[] = [
  volume(0x40, 63, 'Higher levels work, but where the channels add up to more than 127 the mix wraps round.'),
  VOLUME_SLIDE,
  TIMED_VOLUME_SLIDE,
  effectOff(VOLUME_SLIDE, [0x43], ONE_SLIDE),
  PITCH_SLIDE,
  TIMED_PITCH_SLIDE,
  effectOff(PITCH_SLIDE, [0x46], ONE_SLIDE),
  ARPEGGIO,
  effectOff(ARPEGGIO, [0x48], ONE_ARPEGGIO),
  RESEED,
  effectOff(RESEED, [0x4a]),
  ADD_TRANSPOSE,
  TRANSPOSE,
  TRANSPOSE_OFF,
  TREMOLO,
  effectOff(TREMOLO, [0x4f], ONE_LFO),
  VIBRATO,
  effectOff(VIBRATO, [0x51], ONE_LFO),
  GLISSANDO,
  effectOff(GLISSANDO, [0x53]),
  NOTE_CUT,
  effectOff(NOTE_CUT, [0x55], ONE_ARPEGGIO),
  ...tempos(
    [0x9d, 0x9c],
    (tempo) => CLASSIC_RATE / classicTickSamples(tempo),
    'About half the number of ticks a second.',
    'The length of the running tick is already fixed, so it acts one tick late.',
  ),
];
