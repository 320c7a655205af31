import { noteName } from '../../kit/listing/music-terms';

const namesOf = (text: string): string[] => text.trim().split(/,\s+/);

/** A line for each family of eight. */
const PROGRAMS = namesOf(`
  Grand piano, Bright piano, Electric grand, Honky-tonk piano, Electric piano 1, Electric piano 2, Harpsichord, Clavinet,
  Celesta, Glockenspiel, Music box, Vibraphone, Marimba, Xylophone, Tubular bells, Dulcimer,
  Drawbar organ, Percussive organ, Rock organ, Church organ, Reed organ, Accordion, Harmonica, Tango accordion,
  Nylon guitar, Steel guitar, Jazz guitar, Clean guitar, Muted guitar, Overdriven guitar, Distortion guitar, Guitar harmonics,
  Acoustic bass, Fingered bass, Picked bass, Fretless bass, Slap bass 1, Slap bass 2, Synth bass 1, Synth bass 2,
  Violin, Viola, Cello, Contrabass, Tremolo strings, Pizzicato strings, Harp, Timpani,
  Strings 1, Strings 2, Synth strings 1, Synth strings 2, Choir aahs, Voice oohs, Synth voice, Orchestra hit,
  Trumpet, Trombone, Tuba, Muted trumpet, French horn, Brass section, Synth brass 1, Synth brass 2,
  Soprano sax, Alto sax, Tenor sax, Baritone sax, Oboe, English horn, Bassoon, Clarinet,
  Piccolo, Flute, Recorder, Pan flute, Blown bottle, Shakuhachi, Whistle, Ocarina,
  Square lead, Sawtooth lead, Calliope lead, Chiff lead, Charang lead, Voice lead, Fifths lead, Bass and lead,
  New age pad, Warm pad, Polysynth pad, Choir pad, Bowed pad, Metallic pad, Halo pad, Sweep pad,
  Rain, Soundtrack, Crystal, Atmosphere, Brightness, Goblins, Echoes, Sci-fi,
  Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shanai,
  Tinkle bell, Agogo, Steel drums, Woodblock, Taiko drum, Melodic tom, Synth drum, Reverse cymbal,
  Fret noise, Breath noise, Seashore, Bird tweet, Telephone, Helicopter, Applause, Gunshot`);

const FIRST_DRUM_KEY = 35;
const DRUMS = namesOf(`
  Bass drum 2, Bass drum 1, Side stick, Snare, Hand clap, Electric snare, Low floor tom, Closed hi-hat, High floor tom,
  Pedal hi-hat, Low tom, Open hi-hat, Low-mid tom, High-mid tom, Crash cymbal 1, High tom, Ride cymbal 1,
  Chinese cymbal, Ride bell, Tambourine, Splash cymbal, Cowbell, Crash cymbal 2, Vibraslap, Ride cymbal 2, High bongo,
  Low bongo, Muted high conga, Open high conga, Low conga, High timbale, Low timbale, High agogo, Low agogo, Cabasa,
  Maracas, Short whistle, Long whistle, Short guiro, Long guiro, Claves, High woodblock, Low woodblock, Muted cuica,
  Open cuica, Muted triangle, Open triangle`);

/** By program. */
export const KITS: Readonly<Partial<Record<number, string>>> = {
  0: 'Standard kit',
  8: 'Room kit',
  16: 'Power kit',
  24: 'Electronic kit',
  25: 'Analog kit',
  32: 'Jazz kit',
  40: 'Brush kit',
  48: 'Orchestra kit',
  56: 'Effects kit',
};

/** Every bank holds variations of the same sounds. */
export function programName(program: number, isDrums: boolean): string {
  const number = program % PROGRAMS.length;
  return (isDrums ? KITS[number] : undefined) ?? PROGRAMS[number];
}

/** "D2 Snare", or the key alone where there is no drum. */
export function drumKeyName(key: number): string {
  const drum = key >= FIRST_DRUM_KEY ? DRUMS.at(key - FIRST_DRUM_KEY) : undefined;
  return drum ? `${noteName(key)} ${drum}` : noteName(key);
}
