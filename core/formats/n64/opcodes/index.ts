import { u8At } from '../../../base/bytes';
import { remembered } from '../../../base/cache';
import { indexByFirstByte, opcodeTable, readCommand } from '../../../kit/listing/commands';
import type { Command } from '../../../model/listing';
import type { Opcode, OpcodeTable } from '../../../model/opcode';
import type { Game } from '../layout/games';
import { channelControlCommands } from './channel-control';
import { channelSoundCommands } from './channel-sound';
import { BYTE, ENTRY, ENVELOPE_ENDS, HALF, OPENERS, POINT, UNDEFINED } from './data';
import { type Definition, formsOf, type Level, LEVELS } from './define';
import { flowCommands, scriptCommands } from './flow';
import { largeNotes, layerCommands, longForms, shortNotes } from './layer';
import { sequenceCommands } from './sequence';

/** What a byte is read as. A layer's notes have two sets of forms, between which its channel chooses. */
type Reading = Exclude<Level, 'layer'> | 'largeNotes' | 'shortNotes';

/** The commands of one game. */
export class CommandSet {
  readonly table: OpcodeTable;
  private readonly byFirstByte: Readonly<Record<Reading, readonly Opcode[]>>;
  /** By the mnemonic of the form that is stored short where it can be. */
  private readonly longForms: Readonly<Partial<Record<string, Opcode>>>;

  constructor(game: Game) {
    const at = (level: Level, ...definitions: Definition[][]): Opcode[] =>
      formsOf(game, level, definitions.flat());
    const [sequenceFlow, channelFlow, layerFlow] = LEVELS.map((level) =>
      at(level, flowCommands(game, level)),
    );
    const unknown = LEVELS.map((level): Opcode => ({
      ...UNDEFINED,
      id: `${level}.undefined`,
      section: level,
    }));
    const sequence = at('sequence', sequenceCommands(game), scriptCommands(game, 'sequence'));
    const channel = at(
      'channel',
      channelControlCommands(game),
      channelSoundCommands(game),
      scriptCommands(game, 'channel'),
    );
    const layer = at('layer', layerCommands(game));
    const [large, short, long] = [largeNotes, shortNotes, longForms].map((forms) => at('layer', forms(game)));

    const indexed = (fallback: Opcode, ...forms: Opcode[][]): Opcode[] =>
      indexByFirstByte(forms.flat()).map((opcode) => opcode ?? fallback);
    this.byFirstByte = {
      sequence: indexed(unknown[0], sequenceFlow, sequence),
      channel: indexed(unknown[1], channelFlow, channel),
      largeNotes: indexed(unknown[2], layerFlow, layer, large),
      shortNotes: indexed(unknown[2], layerFlow, layer, short),
    };
    this.longForms = { notedv: long[0], ldelay: long[1] };

    // Control flow is the same at every level, so the reference page has it once.
    const everywhere = [...channelFlow, unknown[1]].map((form) => ({
      ...form,
      id: `any.${form.mnemonic}`,
      section: undefined,
    }));
    const documented = [
      ...OPENERS,
      ...sequence,
      ...channel,
      ...large,
      ...short,
      ...long,
      ...layer,
      ENTRY,
      BYTE,
      HALF,
      POINT,
      ...ENVELOPE_ENDS,
    ];
    this.table = {
      ...opcodeTable(documented, [...sequenceFlow, ...channelFlow, ...layerFlow, ...unknown]),
      entries: [...everywhere, ...documented],
    };
  }

  /** Undefined if the bytes end before the command does. */
  commandAt(bytes: Uint8Array, offset: number, level: Level, hasLargeNotes: boolean): Command | undefined {
    const reading = level !== 'layer' ? level : hasLargeNotes ? 'largeNotes' : 'shortNotes';
    const opcode = this.byFirstByte[reading][u8At(bytes, offset)];
    const isLong = u8At(bytes, offset + 1) === 0x80 && u8At(bytes, offset + 2) < 0x80;
    return readCommand((isLong && this.longForms[opcode.mnemonic]) || opcode, bytes, offset);
  }
}

export const commandsOfGame = remembered((game: Game) => new CommandSet(game));
