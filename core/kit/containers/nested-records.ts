import type { Archive } from '../../model/archive';
import { InputError } from '../../model/diagnostic';
import type { Checker, Records, Verdict } from '../../model/records';
import { idPrefix } from './nested';

/** The nested archive that a song's id or a member's name belongs to, and what it is called there. */
export function partOf(outer: string): [part: number, inner: string] {
  const match = /^(\d+):(.*)$/.exec(outer);
  return match ? [Number(match[1]), match[2]] : [0, outer];
}

/** The records of several archives as those of the file that holds them. */
export function joinRecords(count: number, archiveAt: (part: number) => Archive): Records {
  return {
    fieldsOf(songId) {
      const [part, inner] = partOf(songId);
      return archiveAt(part).records?.fieldsOf(inner) ?? [];
    },
    change(songId, change) {
      const [part, inner] = partOf(songId);
      const { records } = archiveAt(part);
      if (records) {
        const rewritten = records.change(inner, change);
        return { ...rewritten, part, songId: idPrefix(part) + (rewritten.songId ?? inner) };
      }
      if (change.type === 'replace' && change.sequence && !change.bank)
        return { part, bytes: change.sequence, songId };
      throw new InputError('This song is a file by itself, and has no record or bank to change.');
    },
    bankBudget(songId, sequenceSize) {
      const [part, inner] = partOf(songId);
      return archiveAt(part).records?.bankBudget(inner, sequenceSize);
    },
    checker(before) {
      const checkers = new Map<number, Checker | undefined>();
      const checkerOf = (part: number): Checker | undefined => {
        if (!checkers.has(part))
          checkers.set(
            part,
            archiveAt(part).records?.checker(() => before?.(part)),
          );
        return checkers.get(part);
      };
      const outer = (part: number, verdict: Verdict): Verdict => ({
        ...verdict,
        id: idPrefix(part) + verdict.id,
      });
      return {
        song(songId) {
          const [part, id] = partOf(songId);
          const name = archiveAt(part).songs.find((song) => song.id === id)?.name ?? id;
          const message = 'It lies outside any archive, so nothing tells how the game loads it.';
          const findings = [{ severity: 'info', certainty: 'unknown', topic: 'memory', message }] as const;
          return outer(part, checkerOf(part)?.song(id) ?? { id, name, findings });
        },
        rest: () =>
          Array.from({ length: count }, (_, part) =>
            (checkerOf(part)?.rest() ?? []).map((verdict) => outer(part, verdict)),
          ).flat(),
      };
    },
  };
}
