import * as vscode from 'vscode';
import { InputError } from '../../core/model/diagnostic';
import type { StoredBank } from '../../core/song/import/choices-file';
import { SOUND_FONT_EXTENSIONS } from '../../core/song/soundfont/detect';
import { choiceFrom, pickSeveral, soundFontsNear } from '../commands/choose-bank';
import { browse, filesNear, type Offer, pickOffer, separator } from '../commands/pick-files';
import type { Target } from '../commands/subject';
import { nameOf } from '../files/disk';
import type { Services } from '../services';
import { importFileFor } from './import-file';

/** Unlike the bank that a song is only heard with, this one decides what is written, so the choices keep it. */
export async function chooseImportBank(services: Services, target: Target): Promise<void> {
  const file = importFileFor(services, target);
  const { format, location, kept, replaced } = file;
  const { banks } = format;
  const song = file.archive?.songs[0].load();
  const extensions = replaced ? [] : (banks?.extensions ?? []);
  if (!banks || !song || (extensions.length === 0 && !banks.maker))
    throw new InputError('This song has no other bank to choose.');

  const from = async (uris: readonly vscode.Uri[]): Promise<StoredBank> => {
    const choice = await choiceFrom(uris, song, banks, location, services.choices);
    const files = uris.map((uri) => kept.pathOf(uri));
    if (choice.kind === 'bank' && !replaced) return { files, name: choice.name };
    if (choice.kind === 'soundFont' && banks.maker) return { soundFont: files[0] };
    throw new InputError(
      replaced
        ? `${nameOf(uris[0])} is not a SoundFont.`
        : `No bank can be made from a SoundFont for ${format.name}.`,
    );
  };
  const offer = (uri: vscode.Uri): Offer<StoredBank> => ({ label: nameOf(uri), take: () => from([uri]) });
  const browsing = (label: string, kinds: readonly string[]): Offer<StoredBank> => ({
    label: `$(folder-opened) ${label}…`,
    take: async () =>
      from(
        await browse(location, {
          title: label,
          canSelectMany: true,
          filters: { Banks: [...kinds], 'All files': ['*'] },
        }),
      ),
  });
  const near = await filesNear(location, extensions);
  const gameBanks = [
    ...near.map(offer),
    ...(near.length > 1
      ? [{ label: '$(checklist) Several of these…', take: async () => from(await pickSeveral(near)) }]
      : []),
    browsing('Browse for a bank or an archive', extensions),
  ];
  const soundFonts = [
    separator('make a bank from a SoundFont'),
    ...(await soundFontsNear(location, services.choices)).map(offer),
    browsing('Browse for a SoundFont', SOUND_FONT_EXTENSIONS),
  ];
  const bank = await pickOffer<StoredBank | undefined>(
    [
      separator("the game's instruments"),
      replaced
        ? {
            label: replaced.entry.bankName,
            description: `the bank of ${replaced.entry.name}`,
            take: () => undefined,
          }
        : {
            label: '$(search) Automatic',
            description: 'a bank beside the MIDI file, if one fits',
            take: () => undefined,
          },
      ...(extensions.length > 0 ? gameBanks : []),
      ...(banks.maker ? soundFonts : []),
    ],
    `Instruments for ${file.name}`,
  );
  await kept.update((stored) => {
    const others = Object.entries(stored.banks).filter(([id]) => id !== format.id);
    return { ...stored, banks: { ...Object.fromEntries(others), ...(bank && { [format.id]: bank }) } };
  });
  await file.read();
}
