import { findingText, isTrouble, outlookOf, tallyOf } from '../kit/containers/verdicts';
import type { Archive, SongEntry } from '../model/archive';
import { InputError } from '../model/diagnostic';
import type { Before, Finding, Records, Verdict } from '../model/records';
import type { Work } from '../song/export/job/work';

export interface Report {
  readonly songs: readonly Verdict[];
  /** Groups, players and tables. */
  readonly others: readonly Verdict[];
}

export function recordsIn({ records, formatName }: Archive): Records {
  if (records) return records;
  throw new InputError(
    `This kind of file (${formatName}) keeps no records of how a game loads its songs. SDATs and DS ROMs do.`,
  );
}

/** The parts of an earlier state of a file. `bytes` are all of that file. */
export function partsOf({ shell }: Pick<Archive, 'shell'>, bytes: Uint8Array): Before {
  return (part) => (shell ? shell.parts.at(part)?.bytes : bytes);
}

/** What there is to say of the way in which a ROM stores its changes. */
function verdictsOnShell({ shell }: Archive): Verdict[] {
  const findings = (shell?.warnings ?? []).map((message): Finding => ({
    severity: 'warning',
    certainty: 'unknown',
    topic: 'storage',
    message,
  }));
  return findings.length > 0 ? [{ id: 'rom', name: 'ROM', findings }] : [];
}

/** The verdict on a song if it is there, and then those on whatever else the changes to its file bear on. */
export function verdictsOnChange(archive: Archive, songId: string, before: Before | undefined): Verdict[] {
  const checker = recordsIn(archive).checker(before);
  const own = archive.songs.some(({ id }) => id === songId) ? [checker.song(songId)] : [];
  const others = checker.rest().filter(({ findings }) => findings.length > 0);
  return [...own, ...others, ...verdictsOnShell(archive)];
}

export async function checkArchive(
  archive: Archive,
  { songs = archive.songs, before }: { songs?: readonly SongEntry[]; before?: Before },
  work: Work,
): Promise<Report> {
  const checker = recordsIn(archive).checker(before);
  const verdicts: Verdict[] = [];
  for (const { id } of songs) {
    work.progress(verdicts.length / songs.length);
    await work.pause();
    verdicts.push(checker.song(id));
  }
  return { songs: verdicts, others: [...checker.rest(), ...verdictsOnShell(archive)] };
}

const LEGEND = [
  'certain: it follows from the archive alone, unless the game overrides a record.',
  'likely: it rests on what the archive shows of how the game loads its other songs.',
  "unknown: it depends on the game's program. Try it in the game.",
];

function linesOf(verdict: Verdict, outlook?: string): string[] {
  const { id, name, bytes, findings } = verdict;
  const facts = [outlook, bytes !== undefined && `${bytes} bytes`].filter(Boolean).join(', ');
  return [
    `${id} ${name}${facts && `: ${facts}`}`,
    ...findings.map((finding) => `  ${finding.severity} (${finding.certainty}): ${findingText(finding)}`),
  ];
}

/** What calls for action comes first. */
export function reportLines({ songs, others }: Report): string[] {
  const blocks = [
    ...songs.map((verdict) => ({ verdict, lines: linesOf(verdict, outlookOf(verdict)) })),
    ...others.map((verdict) => ({ verdict, lines: linesOf(verdict) })),
  ];
  const section = (hasTrouble: boolean): string[] =>
    blocks
      .filter(({ verdict }) => verdict.findings.some(isTrouble) === hasTrouble)
      .flatMap(({ lines }) => lines);
  const sections = [[tallyOf(songs)], section(true), section(false), LEGEND].filter(
    ({ length }) => length > 0,
  );
  return sections.flatMap((lines) => ['', ...lines]).slice(1);
}
