import { remembered } from '../../../base/cache';
import { ListingBuilder } from '../../../kit/listing/listing-builder';
import { hasTrack } from '../../../model/engine';
import type { Listing, Outline, VariableInfo } from '../../../model/listing';
import { codeOf, type Magic } from '../layout/file-layout';
import { FIRST_GLOBAL_VARIABLE, TRACK_COUNT, VARIABLE_AT_START } from '../layout/instruction';
import { TICKS_PER_QUARTER } from '../layout/timing';
import { CommandLister } from './command-rows';
import { listHeader } from './header-rows';
import { Survey } from './survey';

function variableInfo(index: number): VariableInfo {
  const name = `${index < FIRST_GLOBAL_VARIABLE ? 'Variable' : 'Global'} ${index}`;
  return { index, name, initial: VARIABLE_AT_START, min: -0x8000, max: 0x7fff };
}

/** The part of a listing that depends on which entry plays. */
function outlineOf(survey: Survey): Outline {
  return {
    tracks: Array.from({ length: TRACK_COUNT }, (_, index) => ({ index, name: `Track ${index}` })).filter(
      ({ index }) => hasTrack(survey.tracks, index),
    ),
    diagnostics: survey.idleOpenings.map(({ offset, size, track }) => {
      const message = `Track ${track} never plays: the song does not begin with an "alloctrack" that includes it.`;
      return { severity: 'warning', offset, size, message };
    }),
  };
}

export function decode(magic: Magic, bytes: Uint8Array, entry: number): Listing {
  const code = codeOf(magic, bytes, entry);
  const builder = new ListingBuilder(bytes);
  const starts = listHeader(builder, magic, code.base);
  builder.ticksPerQuarter = TICKS_PER_QUARTER;
  new CommandLister(builder, code).list(starts);
  if (code.base < bytes.length) builder.label(code.base, 'Commands');

  const survey = new Survey(code);
  const { tracks, diagnostics } = outlineOf(survey);
  for (const { severity, offset, size, message } of diagnostics)
    builder.report(severity, offset, size, message);
  const listing = builder.finish({
    start: Math.min(code.start ?? code.base, bytes.length),
    tracks,
    variables: [...survey.variables].sort((a, b) => a - b).map(variableInfo),
    usesRandom: survey.usesRandom,
  });
  for (const row of listing.rows) row.tracks = survey.tracksAt[row.offset];
  return listing;
}

const NO_ENTRY = -1;
const commonProblems = remembered((bytes: Uint8Array) => decode('SSAR', bytes, NO_ENTRY).diagnostics);

export function outlineOfEntry(bytes: Uint8Array, entry: number): Outline {
  const { tracks, diagnostics } = outlineOf(new Survey(codeOf('SSAR', bytes, entry)));
  return { tracks, diagnostics: [...commonProblems(bytes), ...diagnostics] };
}
