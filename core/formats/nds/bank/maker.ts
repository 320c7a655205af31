import { clamp, plural } from '../../../base/numbers';
import type { BankEdit, BankMaker, MadeBank, Recording, ZoneField } from '../../../model/bank-maker';
import { InputError } from '../../../model/diagnostic';
import type { BankFile } from '../../../model/song';
import { buildBank } from './build';
import { fileFault } from './faults';
import { itemCount, itemWord } from './offset-table';
import { Bank, type BankRegion, KEY_COUNT, SBNK_SLOT, TYPE } from './sbnk';
import { MIXER_RATE, planWave } from './store-wave';
import { ADPCM, type Encoding, ENCODINGS, PCM16 } from './swar';
import { PLAIN_REGION, regionBytes, withProgramAdded, withWaveAdded, withWaveReplaced } from './write';

/** A region's last bytes, in order. */
const FIELDS = [
  { key: 'rootKey', title: 'Root key' },
  { key: 'attack', title: 'Attack' },
  { key: 'decay', title: 'Decay' },
  { key: 'sustain', title: 'Sustain' },
  { key: 'release', title: 'Release' },
  { key: 'pan', title: 'Pan' },
];
const FIELDS_START = 4;
const FIELD_MAX = 127;
/** In samples. A new wave of up to this length is cheap enough to store whole. */
const LONGEST_UNCOMPRESSED = 4096;

type Edited = MadeBank & { readonly program: number };

function withFiles(files: readonly BankFile[], changed: ReadonlyMap<BankFile, Uint8Array>): BankFile[] {
  // One wave archive may be in several slots.
  const byBytes = new Map(Array.from(changed, ([{ bytes }, next]) => [bytes, next]));
  return files.map((file) => {
    const bytes = byBytes.get(file.bytes);
    return bytes ? { ...file, bytes } : file;
  });
}

function soundFile(file: BankFile | undefined, lack: string): BankFile {
  const fault = file ? fileFault(file) : lack;
  if (!file || fault) throw new InputError(fault);
  return file;
}

function regionOf(bank: Bank, program: number, key: number): BankRegion {
  const region = bank.regionFor(program, key);
  if (!region) throw new InputError(`Program ${program} has no zone on key ${key}.`);
  return region;
}

function storedRecording(
  recording: Recording,
  encoding: Encoding,
): { bytes: Uint8Array; rootKey?: number; notice: string } {
  const rootKey =
    recording.pitch === undefined ? undefined : Math.min(KEY_COUNT - 1, Math.round(recording.pitch));
  const cents = 100 * ((rootKey ?? 0) - (recording.pitch ?? 0));
  const wave = planWave({ recording, encoding, cents, gain: 1, highestRate: MIXER_RATE });
  if (wave.size === Infinity)
    throw new InputError(`The loop starts too far into the sample for a DS wave in ${encoding.name}.`);
  const notice = `The sample is stored as ${encoding.name} at ${wave.rate} Hz, in ${wave.size} bytes.`;
  return { bytes: wave.write(), rootKey, notice };
}

function setZone(bank: Bank, region: BankRegion, values: Readonly<Record<string, number>>): Uint8Array {
  const bytes = new Uint8Array(bank.bytes);
  for (const [key, value] of Object.entries(values)) {
    const index = FIELDS.findIndex((field) => field.key === key);
    if (index < 0) throw new InputError(`A zone has no value called "${key}".`);
    const at = region.offset + FIELDS_START + index;
    if (value !== bytes[at] && !(Number.isInteger(value) && value >= 0 && value <= FIELD_MAX))
      throw new InputError(`${FIELDS[index].title} must be a whole number from 0 to ${FIELD_MAX}.`);
    bytes[at] = value;
  }
  return bytes;
}

/** The new wave has the old one's encoding. Every zone of the bank that plays it follows the new root key. */
function replaceSample(
  bank: Bank,
  sbnk: BankFile,
  region: BankRegion,
  recording: Recording,
): { changed: Map<BankFile, Uint8Array>; notices: string[] } {
  const { sample } = region;
  const old = sample && bank.waveOf(sample);
  if (!sample || !old)
    throw new InputError('This zone has no sample to replace. Add the WAV as a new instrument.');
  const swar = soundFile(bank.fileIn(sample.slot), 'The wave archive is missing.');
  const { bytes, rootKey, notice } = storedRecording(recording, ENCODINGS[old.stored[0]]);
  const users = Array.from({ length: itemCount(bank.bytes) }, (_, program) => bank.regionsOf(program))
    .flat()
    .filter((zone) => zone.region.wave === old);
  const notices = [notice];
  if (users.length > 1) notices.push(`It is heard in ${plural(users.length, 'zone')} of this bank.`);
  const changed = new Map([
    [swar, withWaveReplaced(swar.bytes, itemWord(swar.bytes, sample.index), old.stored.length, bytes)],
  ]);
  if (rootKey === undefined) notices.push('The WAV names no root key, so the zone keeps its own.');
  else if (rootKey !== region.rootKey) {
    const roots = new Uint8Array(bank.bytes);
    for (const user of users)
      roots[user.region.offset + FIELDS_START] = clamp(
        user.region.rootKey + rootKey - region.rootKey,
        0,
        FIELD_MAX,
      );
    changed.set(sbnk, roots);
  }
  return { changed, notices };
}

/** It takes the next number, since a song may count on the silence of an empty one. */
function addProgram(files: readonly BankFile[], sbnk: BankFile, recording: Recording): Edited {
  const swar = soundFile(
    files.find(({ slot }) => slot !== SBNK_SLOT),
    'This bank has no wave archive to put a sample in.',
  );
  const encoding = recording.samples.length <= LONGEST_UNCOMPRESSED ? PCM16 : ADPCM;
  const { bytes, rootKey, notice } = storedRecording(recording, encoding);
  const place = { wave: itemCount(swar.bytes), slot: swar.slot };
  const region = regionBytes({ ...PLAIN_REGION, ...place, rootKey: rootKey ?? PLAIN_REGION.rootKey });
  const changed = new Map([
    [swar, withWaveAdded(swar.bytes, bytes)],
    [sbnk, withProgramAdded(sbnk.bytes, { type: TYPE.sample, bytes: region })],
  ]);
  const guess = rootKey === undefined ? ['The WAV names no root key, so middle C is a guess.'] : [];
  return { bank: withFiles(files, changed), notices: [notice, ...guess], program: itemCount(sbnk.bytes) };
}

function edit(files: readonly BankFile[], change: BankEdit): Edited {
  const bank = new Bank(files);
  const sbnk = soundFile(bank.fileIn(SBNK_SLOT), 'There is no bank to change.');
  if (change.type === 'addProgram') return addProgram(files, sbnk, change.recording);
  const region = regionOf(bank, change.program, change.key);
  const { changed, notices } =
    change.type === 'setZone'
      ? { changed: new Map([[sbnk, setZone(bank, region, change.values)]]), notices: [] }
      : replaceSample(bank, sbnk, region, change.recording);
  return { bank: withFiles(files, changed), notices, program: change.program };
}

function fieldsOf(files: readonly BankFile[], program: number, key: number): ZoneField[] {
  const bank = new Bank(files);
  const region = bank.regionFor(program, key);
  if (!region) return [];
  return FIELDS.map((field, at) => ({
    ...field,
    value: bank.bytes[region.offset + FIELDS_START + at],
    max: FIELD_MAX,
  }));
}

export const BANK_MAKER: BankMaker = { build: buildBank, fieldsOf, edit };
