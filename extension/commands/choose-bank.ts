import * as vscode from 'vscode';
import { extensionOf } from '../../core/base/file-names';
import { bankName, builtInBankOf } from '../../core/files/banks';
import { InputError } from '../../core/model/diagnostic';
import type { BankSupport } from '../../core/model/format';
import type { Song } from '../../core/model/song';
import { isSoundFont, SOUND_FONT_EXTENSIONS } from '../../core/song/soundfont/detect';
import type { Choices, SoundChoice } from '../choices';
import { isSameUri, nameOf, readBytes } from '../files/disk';
import type { Services } from '../services';
import { rememberRoms } from '../sound/console-roms';
import { SongLoader } from '../sound/song-loader';
import { openSoundFont } from '../sound/sound-font';
import { askForSeveral } from './ask';
import { browse, filesNear, type Offer, pickOffer, separator } from './pick-files';
import { pageFor, type Target } from './subject';

const RECENT_SOUND_FONTS = 3;

type ChoiceOffer = Offer<SoundChoice | undefined>;

/** Checks the files now, so that a choice that cannot play is never remembered. */
export async function choiceFrom(
  uris: readonly vscode.Uri[],
  song: Song,
  banks: BankSupport,
  location: vscode.Uri,
  choices: Choices,
): Promise<SoundChoice> {
  // One that is named as a SoundFont may be open already, and is too large to read again for nothing.
  const first = SOUND_FONT_EXTENSIONS.includes(extensionOf(nameOf(uris[0])))
    ? undefined
    : await readBytes(uris[0]);
  if (!first || isSoundFont(first)) {
    await openSoundFont(uris[0], first);
    return { kind: 'soundFont', uri: uris[0].toString() };
  }
  const offers = (await new SongLoader(location, choices).banksIn(song, banks, uris)).map((offered) => ({
    label: bankName(offered),
    description: offered.bank
      .slice(1)
      .map(({ name }) => name)
      .join(', '),
    take: () => offered,
  }));
  const taken =
    offers.length === 1 ? offers[0].take() : await pickOffer(offers, `Banks in ${nameOf(uris[0])}`);
  await rememberRoms(choices, location, song, uris, taken);
  return { kind: 'bank', uris: uris.map(String), name: bankName(taken) };
}

export async function pickSeveral(uris: readonly vscode.Uri[]): Promise<vscode.Uri[]> {
  const items = uris.map((uri) => ({ label: nameOf(uri), uri }));
  const title = 'Tick the files that make up the bank';
  const picked = await askForSeveral(items, title);
  if (picked.length === 0) throw new InputError('No file was ticked, so the bank stays as it was.');
  return picked.map(({ uri }) => uri);
}

/** Those beside a file, and then the latest that were chosen for any. */
export async function soundFontsNear(location: vscode.Uri, choices: Choices): Promise<vscode.Uri[]> {
  const near = await filesNear(location, SOUND_FONT_EXTENSIONS);
  const recent = choices
    .soundFonts()
    .map((uri) => vscode.Uri.parse(uri))
    .filter((uri) => !near.some((other) => isSameUri(other, uri)));
  return [...near, ...recent.slice(0, RECENT_SOUND_FONTS)];
}

export async function chooseBank(services: Services, target: Target): Promise<void> {
  const { choices } = services;
  const { file, entry } = pageFor(services, target);
  if (!entry) throw new InputError(`${file.name} has no song to choose a bank for.`);
  const song = entry.load();
  const { banks, name: formatName } = song.format;
  if (!banks) throw new InputError(`${formatName} songs need no bank: the chip makes all their sounds.`);

  const { location } = file;
  const current = choices.soundOf(location.toString(), entry.member);
  const currentUri = current?.kind === 'bank' ? current.uris[0] : current && 'uri' in current && current.uri;
  const mark = (isCurrent: boolean): string | undefined => (isCurrent ? 'in use' : undefined);
  const from = (uris: readonly vscode.Uri[]): Promise<SoundChoice> =>
    choiceFrom(uris, song, banks, location, choices);
  const offer = (uri: vscode.Uri): ChoiceOffer => ({
    label: nameOf(uri),
    description: mark(uri.toString() === currentUri),
    take: () => from([uri]),
  });

  const nearBanks = await filesNear(location, banks.extensions);
  const filters = {
    'Banks and SoundFonts': [...banks.extensions, ...SOUND_FONT_EXTENSIONS],
    'All files': ['*'],
  };
  const several = {
    label: '$(checklist) Several of these…',
    take: async () => from(await pickSeveral(nearBanks)),
  };

  // One of the game's own banks says which sounds to play, and the stand-in or a SoundFont plays them.
  const player = current?.kind === 'soundFont' || current?.kind === 'standIn' ? current : undefined;
  const builtInUse = builtInBankOf({ ...song, settings: { ...song.settings, ...player?.settings } });
  const builtIn = (banks.builtIn?.() ?? []).map((bank): ChoiceOffer => ({
    label: bank.name.replace(/^./, (letter) => letter.toUpperCase()),
    description: mark(bank === builtInUse && current?.kind !== 'bank'),
    detail: bank.detail,
    take: () => ({ ...(player ?? { kind: 'standIn' }), settings: bank.settings }),
  }));

  const choice = await pickOffer<SoundChoice | undefined>(
    [
      {
        label: '$(search) Automatic',
        description: mark(!current),
        detail:
          song.bank.length > 0 ? `The song's own, ${bankName(song)}` : 'A bank beside the file, if one fits',
        take: () => undefined,
      },
      {
        label: '$(beaker) Stand-in',
        description: mark(current?.kind === 'standIn'),
        detail: 'Built-in sounds, not those of the game',
        take: () => ({ kind: 'standIn' }),
      },
      {
        label: '$(folder-opened) Browse…',
        detail:
          banks.extensions.length > 0 ? 'A bank, an archive or a SoundFont' : 'A SoundFont (SF2, SF3 or DLS)',
        take: async () =>
          from(await browse(location, { title: 'Choose Bank', canSelectMany: true, filters })),
      },
      separator('in this folder'),
      ...nearBanks.map(offer),
      ...(nearBanks.length > 1 ? [several] : []),
      separator('SoundFonts'),
      ...(await soundFontsNear(location, choices)).map(offer),
      separator('the game’s'),
      ...builtIn,
    ],
    `Bank for ${entry.name}${song.bank.length > 0 && banks.consoleSlot === undefined ? ' (for listening only: the game keeps its own)' : ''}`,
  );
  const isPlayer = choice?.kind === 'soundFont' || choice?.kind === 'standIn';
  const kept = isPlayer ? { ...choice, settings: choice.settings ?? player?.settings } : choice;
  await choices.setSound(location.toString(), entry.member, kept);
  file.reloadSound();
}
