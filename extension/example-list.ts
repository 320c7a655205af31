export interface Example {
  readonly name: string;
  readonly about: string;
  /** Its bank and its source text, as paths under examples/. A browser host cannot list our folders. */
  readonly companions: readonly string[];
  /** Opens in the text editor. */
  readonly isText?: boolean;
}

const DS_BANK = ['first-light.sbnk', 'first-light.swar'];

export const EXAMPLES: readonly Example[] = [
  {
    name: 'first-light.sseq',
    about: 'Nintendo DS, with its own bank',
    companions: [...DS_BANK, 'sources/first-light.smft'],
  },
  {
    name: 'sound_data.sdat',
    about: 'Nintendo DS archive of songs and effects',
    companions: ['victory.sseq', 'sources/victory.smft', 'effects.ssar', 'sources/effects.smft'],
  },
  {
    name: 'night-drive.seq',
    about: 'Sega Saturn, with its tone bank and an effect program',
    companions: ['night-drive.ton', 'night-drive.exb', 'sources/night-drive.bsasm'],
  },
  {
    name: 'harbour-waltz.seq',
    about: 'PlayStation, with its bank and reverb',
    companions: ['harbour-waltz.vab', 'harbour-waltz.bytescore.json', 'sources/harbour-waltz.bsasm'],
  },
  {
    name: 'morning-ride.ootrs',
    about: 'Nintendo 64 package for Ocarina of Time, on the stand-in sounds',
    companions: ['sources/morning-ride.bsasm'],
  },
  {
    name: 'music-box.mmrs',
    about: 'Nintendo 64 package for Majora’s Mask, with its own bank',
    companions: ['sources/music-box.bsasm'],
  },
  {
    name: 'rooftop-run.m64',
    about: 'Nintendo 64, for Super Mario 64',
    companions: ['sources/rooftop-run.bsasm'],
  },
  { name: 'lily-pad.syn', about: 'LeapFrog, on the stand-in sounds', companions: ['sources/lily-pad.bsasm'] },
  { name: 'pixel-quest.atm', about: 'Arduboy ATMlib', companions: ['sources/pixel-quest.bsasm'] },
  { name: 'pixel-quest-2.atm', about: 'Arduboy ATMlib2', companions: ['sources/pixel-quest-2.bsasm'] },
  {
    name: 'pixel-round.atm',
    about: 'Arduboy ATMlib, the draft encoding',
    companions: ['sources/pixel-round.bsasm'],
  },
  { name: 'song.h', about: 'Arduboy ATMlib, as a C header', companions: [], isText: true },
];

/** Whether a file is in the extension's own storage, where opened examples are kept and nobody would look for an export. */
export function isExampleCopy({ path }: { readonly path: string }): boolean {
  return path.includes('/bytescore.bytescore/examples/');
}
