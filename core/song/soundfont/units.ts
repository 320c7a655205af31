/** SF2 times a fall over this many dB, whatever part of it is used. */
export const FULL_FALL_DB = 100;
