import { clamp } from '../../base/numbers';
import { midiLevel } from '../../kit/dsp/midi-units';
import { TrackControls } from '../../kit/dsp/track-controls';
import { isUnpitched } from '../../kit/standin/catalogue';
import { InputError } from '../../model/diagnostic';
import { ALL_TRACKS } from '../../model/engine';
import type { Format, MidiMapping } from '../../model/format';
import type { ControlChange, Performance } from '../../model/performance';
import type { Change, Score, ScoreNote } from '../../model/score';
import type { Song } from '../../model/song';
import { perform } from '../analysis/perform';
import { problemsOf } from '../export/job/exported';
import { wheelPositions } from '../export/midi/bends';
import { ticksPerQuarterOf } from '../export/midi/conductor';
import { inGeneralMidi } from '../export/midi/general-midi';
import { midiNotes } from '../export/midi/notes';
import type { Notices } from './stage/notices';

function trackOf(
  performance: Performance,
  track: number,
  mapping: MidiMapping,
  notices: Notices,
): { notes: ScoreNote[]; changes: Change[] } {
  const lose = (what: string): void => notices.lose(`Left out, in #: ${what}.`, 'place');
  const played = midiNotes(performance, track, mapping, lose, 'keep');
  const controls = performance.controls.filter(
    (each) => each.track === track || each.controller === 'mainVolume',
  );

  const state = new TrackControls(mapping);
  const isPatch = ({ controller }: ControlChange): boolean =>
    controller === 'program' || controller === 'bank';
  const patches = controls.filter(isPatch);
  let next = 0;
  const notes = played.map(({ tick, endTick, key, velocity, order }): ScoreNote => {
    for (; next < patches.length && patches[next].notesBefore <= order; next++)
      state.set(patches[next].controller, patches[next].value);
    // A note that rings on over the loop's jump is cut in the performance, but states its length.
    const stated = endTick === performance.endTick && performance.loop ? performance.notes[order].length : 0;
    return {
      tick,
      length: Math.max(stated, endTick - tick),
      key,
      velocity,
      program: state.bank * 128 + state.program,
    };
  });

  const changes = controls.flatMap(({ tick, controller: control, value }): Change[] => {
    if (control === 'program' || control === 'bank' || control === 'bend' || control === 'bendRange')
      return [];
    return [{ tick, control, value: control === 'damper' ? value : midiLevel(mapping, control, value) }];
  });
  for (const { tick, range, semitones } of wheelPositions(played, controls, undefined, lose)) {
    changes.push({ tick, control: 'bendRange', value: range });
    changes.push({ tick, control: 'bend', value: range > 0 ? clamp(semitones / range, -1, 1) : 0 });
  }
  return { notes, changes: changes.sort((a, b) => a.tick - b.tick) };
}

/**
 * One pass of a song in any format. Throws InputError if it has no notes. It goes by way of General MIDI's programs
 * where either format says what its own stand for.
 */
export function scoreOfSong(song: Song, target: Format, notices: Notices): Score {
  const { format, steering } = song;
  const own = {
    performance: perform(song),
    tracks: format.decode(song.bytes, song.entry).tracks,
    audibleTracks: ALL_TRACKS,
  };
  const { performance, tracks: listed } = inGeneralMidi(
    own,
    (track) => target === format || track in steering.standIns,
  );
  const isGeneralMidi =
    performance !== own.performance || (target !== format && target.banks?.builtIn !== undefined);
  const { notes, meter, loop, endTick, tempos, unexpressed } = performance;
  if (notes.length === 0) throw new InputError('The song has no notes.');
  for (const problem of problemsOf(performance)) notices.warn(problem);
  if (unexpressed.length > 0) notices.warn(`Not carried over: ${unexpressed.join('; ')}.`);
  const parts = [...new Set(notes.map(({ track }) => track))]
    .sort((a, b) => a - b)
    .map((number) => {
      const { name = '', percussion = false } = listed.find(({ index }) => index === number) ?? {};
      const drums = number in steering.standIns ? isUnpitched(steering.standIns[number]) : percussion;
      return { number, name, drums, ...trackOf(performance, number, format.midi, notices) };
    });
  return {
    origin: 'game',
    hasGeneralMidiPrograms: isGeneralMidi,
    ticksPerQuarter: ticksPerQuarterOf(performance),
    beatsPerBar: meter.beatsPerBar,
    beatUnit: meter.beatUnit,
    tempos: tempos.filter(({ tick, secondsPerTick }) => tick === 0 || Number.isFinite(secondsPerTick)),
    parts,
    loop,
    endTick,
  };
}
