export interface Example {
  readonly name: string;
  readonly about: string;
  /** Its bank and its source text, as paths under examples/. A browser host cannot list our folders. */
  readonly companions: readonly string[];
  /** Opens in the text editor. */
  readonly isText?: boolean;
}

export const EXAMPLES: readonly Example[] = [
  { name: 'first-light.sseq', about: 'Nintendo DS, with its own bank', companions: [] },
  { name: 'sound_data.sdat', about: 'Nintendo DS archive of several songs', companions: [] },
  { name: 'night-drive.seq', about: 'Sega Saturn, with its tone bank', companions: [] },
  { name: 'harbour-waltz.seq', about: 'PlayStation, with its bank', companions: [] },
  { name: 'lily-pad.syn', about: 'LeapFrog, on the stand-in sounds', companions: [] },
  { name: 'pixel-quest.atm', about: 'Arduboy ATMlib', companions: [] },
  { name: 'song.h', about: 'Arduboy ATMlib, as a C header', companions: [], isText: true },
];
