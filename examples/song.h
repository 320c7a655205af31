// A song and a sound effect for the Arduboy's ATMlib, as a game would hold them.
// Click "Open in Bytescore" above an array, press play, and change a note here: the view follows.
// Hover a macro or a number to see what it does.
#ifndef SONG_H
#define SONG_H

#include <ATMcmds.h>

#define Song const uint8_t PROGMEM

#define EIGHTH 12
#define QUARTER (2 * EIGHTH)

Song village[] = {
  7,       // Number of tracks
  0, 0,    // Address of track 0, counted from the end of this header
  1, 0,    // Address of track 1
  35, 0,   // Address of track 2
  44, 0,   // Address of track 3
  63, 0,   // Address of track 4
  70, 0,   // Address of track 5
  76, 0,   // Address of track 6
  1, 0, 3, 5,  // First tracks of the pulse, square, triangle and noise channels

  // Track 0: silence
  ATM_STOP_CHAN,

  // Track 1: the melody, a waltz of four bars
  ATM_SET_TEMPO(30),
  ATM_VOL(40),
  ATM_SL_VOL(-1),
  ATM_GOTO(2),
  ATM_NOTE_A4, ATM_DELAY(QUARTER),
  ATM_NOTE_F4, ATM_DELAY(QUARTER),
  ATM_NOTE_A4, ATM_DELAY(QUARTER),
  ATM_NOTE_G4, ATM_DELAY(EIGHTH),
  ATM_NOTE_F4, ATM_DELAY(EIGHTH),
  ATM_NOTE_D4, ATM_DELAY(QUARTER),
  ATM_NOTE_B3, ATM_DELAY(QUARTER),
  ATM_NOTE_E4, ATM_DELAY(EIGHTH),
  ATM_NOTE_D4, ATM_DELAY(EIGHTH),
  ATM_NOTE_C4, ATM_DELAY(QUARTER),
  ATM_NOTE_G3, ATM_DELAY(EIGHTH),
  0, ATM_DELAY(EIGHTH),  // 0 is a note-off
  ATM_GOTO(1),  // A call to the running track loops it

  // Track 2: the first bar
  ATM_NOTE_C4, ATM_DELAY(EIGHTH),
  ATM_NOTE_E4, ATM_DELAY(EIGHTH),
  ATM_NOTE_G4, ATM_DELAY(QUARTER),
  ATM_NOTE_C5, ATM_DELAY(QUARTER),
  ATM_RETURN,

  // Track 3: the bass, which transposes one bar to each chord
  ATM_VOL(60),
  ATM_SL_VOL(-2),
  ATM_GOTO(4),
  ATM_SET_TRA(5), ATM_GOTO(4),
  ATM_SET_TRA(7), ATM_GOTO(4),
  ATM_TRA_OFF, ATM_GOTO(4),
  ATM_GOTO(3),

  // Track 4: a bar of bass
  ATM_NOTE_C2, ATM_DELAY(QUARTER),
  ATM_NOTE_G2, ATM_DELAY(QUARTER),
  ATM_NOTE_C3, ATM_DELAY(QUARTER),
  ATM_RETURN,

  // Track 5: brushes on the second and third beats
  ATM_DELAY(QUARTER),
  ATM_REPEAT(1, 6),  // Once, and once more
  ATM_GOTO(5),

  // Track 6: one brush
  ATM_VOL(20),
  ATM_SL_VOL(-4),
  ATM_DELAY(QUARTER),
  ATM_RETURN,
};

// A sound effect is a single track, without a header.
const uint8_t coin[] PROGMEM = {
  ATM_VOL(63),
  ATM_SL_VOL(-4),
  ATM_NOTE_C5, ATM_DELAY(4),
  ATM_NOTE_F5, ATM_DELAY(16),
  ATM_STOP_CHAN,
};

#endif
