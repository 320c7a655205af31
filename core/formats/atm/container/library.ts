import { compile } from '../../../kit/c-source/compile';
import { readDataObjects } from '../../../kit/c-source/declarations';
import type { Macro } from '../../../kit/c-source/macros';
import { libraryMacros, preprocess } from '../../../kit/c-source/preprocess';
import { HIGHEST_NOTE } from '../layout/tuning';
import { macroNoteName } from '../opcodes/parts';

/** What the Arduino tool chain and most song files take for granted. */
const COMMON = [
  'PROGMEM',
  '__attribute__(list)',
  'Song const uint8_t',
  'ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))',
  'NUM_PATTERNS(type) ARRAY_SIZE(((type *)0)->patterns_offset)',
  'DEFINE_PATTERN(name, values) const uint8_t name[] = values;',
  'lowByte(word) ((word) & 0xFF)',
  'highByte(word) ((word) >> 8 & 0xFF)',
];

/** Each follows `ATM_`. */
const CLASSIC = [
  'STOP 0x00',
  'VOL(v) 0x40, (v)',
  'SL_VOL(s) 0x41, (s)',
  'SL_VOL_ADV(s, m) 0x42, (s), (m)',
  'SL_VOL_OFF 0x43',
  'SL_FRQ(s) 0x44, (s)',
  'SL_FRQ_ADV(s, m) 0x45, (s), (m)',
  'SL_FRQ_OFF 0x46',
  'ARP(i, m) 0x47, (i), (m)',
  'ARP_OFF 0x48',
  'NOISE(m) 0x49, (m)',
  'NOISE_OFF 0x4A',
  'ADD_TRA(s) 0x4B, (s)',
  'SET_TRA(s) 0x4C, (s)',
  'TRA_OFF 0x4D',
  'TREM(d, m) 0x4E, (d), (m)',
  'TREM_OFF 0x4F',
  'VIB(d, m) 0x50, (d), (m)',
  'VIB_OFF 0x51',
  'GLIS(m) 0x52, (m)',
  'GLIS_OFF 0x53',
  'CUT(m) 0x54, (m)',
  'CUT_OFF 0x55',
  'WAVEFORM(x) 0x56, (x)',
  'CUE(x) 0x57, (x)',
  'ADD_TEMPO(x) 0x9C, (x)',
  'SET_TEMPO(x) 0x9D, (x)',
  'GOTO_ADV(a, b, c, d) 0x9E, (a), (b), (c), (d)',
  'STOP_CHAN 0x9F',
  'DELAY(n) (0x9F + (n))',
  'LONG_DELAY(n) 0xE0, ((n) - 65)',
  'GOTO(t) 0xFC, (t)',
  'REPEAT(c, t) 0xFD, (c), (t)',
  'RETURN 0xFE',
  'SFX_TRACK(name, ...) const uint8_t name[] = { __VA_ARGS__, 0x9F };',
];

/** Each follows `ATM_CMD_`. */
const ATM2 = [
  'I_NOTE_OFF 0x00',
  'M_NOTE(k) (k)',
  'I_DELAY_1_TICK 0x40',
  'M_DELAY_TICKS(n) (0x3F + (n))',
  'M_DELAY_TICKS_1(n) 0x85, ((n) - 1)',
  'M_DELAY_TICKS_2(n) 0x95, ((n) - 1 >> 8), ((n) - 1 & 0xFF)',
  'I_TRANSPOSITION_OFF 0x60',
  'I_PATTERN_END 0x61',
  'I_STOP 0x61',
  'I_RETURN 0x61',
  'I_GLISSANDO_OFF 0x62',
  'I_ARPEGGIO_OFF 0x63',
  'I_NOTECUT_OFF 0x63',
  'I_NOISE_RETRIG_OFF 0x64',
  'M_SET_TRANSPOSITION(s) 0x70, (s)',
  'M_ADD_TRANSPOSITION(s) 0x71, (s)',
  'M_SET_TEMPO(x) 0x72, (x)',
  'M_ADD_TEMPO(x) 0x73, (x)',
  'M_SET_VOLUME(v) 0x74, (v)',
  'M_NOISE_RETRIG_ON(m) 0x75, (m)',
  'M_SET_MOD(d) 0x76, (d)',
  'M_SET_LOOP_PATTERN(p) 0x80, (p)',
  'M_CALL(p) 0x82, (p)',
  'M_CALL_REPEAT(p, n) 0x92, (p), ((n) - 1)',
  'M_GLISSANDO_ON(m) 0x83, (m)',
  'M_ARPEGGIO_ON(i, m) 0x94, (m), (i)',
  'M_NOTECUT_ON(m) 0x84, ((m) | 0x40)',
  ...['VOL', 'FREQ', 'MOD'].flatMap((name, target) => [
    `M_SLIDE_${name}_ON(s) 0x91, ${target}, (s)`,
    `M_SLIDE_${name}_ADV_ON(s, n) 0xA1, ${target}, (s), ((n) - 1)`,
    `M_SLIDE_${name}_OFF 0x81, ${target}`,
    `M_SLIDE_${name}_ADV_OFF 0x81, ${target}`,
  ]),
  ...['TREMOLO', 'VIBRATO', 'MOD_LFO'].flatMap((name, target) => [
    `M_${name}_ON(d, r) 0xA6, ${target}, (d), ((r) - 1)`,
    `M_${name}_OFF 0x86, ${target}`,
  ]),
];

/** Each follows `ATM_SCORE_FMT_`. */
const SCORE_TYPES = ['MINIMAL_MONO 0', 'FULL_MONO 2', 'FULL 3'];

let macros: ReadonlyMap<string, Macro> | undefined;

/** The macros of both libraries' headers, which song files include but seldom come with. */
export function library(): ReadonlyMap<string, Macro> {
  if (macros) return macros;
  const notes = Array.from(
    { length: HIGHEST_NOTE },
    (_, index) => `NOTE_${macroNoteName(index + 1)} ${index + 1}`,
  );
  const definitions = [
    ...COMMON,
    ...[...CLASSIC, ...notes].map((definition) => `ATM_${definition}`),
    ...[...ATM2, ...notes.map((note) => `I_${note}`)].map((definition) => `ATM_CMD_${definition}`),
    ...SCORE_TYPES.map((definition) => `ATM_SCORE_FMT_${definition}`),
  ];
  macros = libraryMacros(definitions.map((definition) => `#define ${definition}`).join('\n'));
  return macros;
}

/** The bytes of a list of numbers and the libraries' macros. Empty if it does not compile. */
export function compileMacros(list: string): Uint8Array {
  const object = readDataObjects(preprocess(`uint8_t list[] = { ${list} };`, library())).at(0);
  return object && !object.fault ? compile(object).bytes : new Uint8Array();
}

export type MacroRole = 'classic' | 'atm2' | 'score type';

/** What one of the libraries' macros is part of, going by its name. */
export function roleOfMacro(name: string): MacroRole | undefined {
  if (!name.startsWith('ATM_') || !library().has(name)) return undefined;
  if (name.startsWith('ATM_SCORE_')) return 'score type';
  return name.startsWith('ATM_CMD_') ? 'atm2' : 'classic';
}
