import { u16beAt } from '../../../base/bytes';
import { kept } from '../../../base/cache';
import type { ListingBuilder } from '../../../kit/listing/listing-builder';
import type { Command, Row } from '../../../model/listing';
import { type Game, LAYERS, STACK_DEPTH } from '../layout/games';
import { type CommandSet, commandsOfGame } from '../opcodes';
import { ENTRY } from '../opcodes/data';
import { faultOf } from './checks';
import {
  ANY_VOICING,
  AT_START,
  type Context,
  contextAfter,
  NoteMeanings,
  readingKey,
  UNKNOWN,
  voicingKey,
} from './context';
import { DataLister, LONGEST_TABLE } from './data-rows';
import {
  BRANCHES,
  CHANNEL_STARTS,
  goesOn,
  JUMPS,
  LAYER_STARTS,
  layerNumber,
  pointerIndex,
  targetOf,
} from './places';

/** Commands read in all, counting each time that another script or context comes to one. */
const MOST_READINGS = 1_000_000;
/** A passage is read in this many voicings, and then once more with none known. */
const MOST_VOICINGS = 8;

const SUBROUTINE_NAMES = { sequence: 'SequenceSub', channel: 'ChannelSub', layer: 'Phrase' };

/** A table that is being listed, an entry at a time. */
interface TableCursor {
  readonly start: number;
  index: number;
  /** That of the scripts it leads to. With lookups left, its entries are tables. */
  readonly context: Context;
}

interface StartedLayer {
  readonly offset: number;
  /** Settled by the channel's first wait, when the layer first runs. */
  hasLargeNotes?: boolean;
}

/** Follows every script of a file, and lists what it meets. */
export class Walker {
  /** A mask of those that are started. */
  channels = 0;
  /** Whether it gave up with scripts still to read. */
  isCutShort = false;
  private readonly commands: CommandSet;
  private readonly data: DataLister;
  private readonly notes: NoteMeanings;
  /** By offset and `readingKey`, then by `voicingKey`: the context in which the passage ends. */
  private readonly passages = new Map<string, Map<string, Context>>();
  private readonly tableKeys = new Set<string>();
  private readonly scripts: (() => void)[] = [];
  private readonly tables: TableCursor[] = [];
  /** What follows an undefined byte is probably data, so it gets only the bytes that are left over. */
  private readonly doubtful: (() => void)[] = [];
  /** By channel: what it keeps when it is started again. */
  private readonly lastContexts = new Map<number, Context>();
  /** Of the channel script being read, by number. */
  private readonly layers = new Map<number, StartedLayer>();
  private lastPointerLoad: Row | undefined;
  private readings = 0;

  constructor(
    private readonly game: Game,
    private readonly builder: ListingBuilder,
  ) {
    this.commands = commandsOfGame(game);
    this.data = new DataLister(builder);
    this.notes = new NoteMeanings(game);
  }

  listAll(): void {
    this.builder.label(0, 'Sequence');
    this.later(this.scripts, 0, AT_START);
    for (let [script, table, doubt] = [0, 0, 0]; ;) {
      while (script < this.scripts.length) this.scripts[script++]();
      this.data.listSized();
      // Tables take turns, so that each ends where what another leads to begins.
      if (table < this.tables.length) this.listEntry(this.tables[table++]);
      else if (doubt < this.doubtful.length) this.doubtful[doubt++]();
      else break;
    }
    this.data.listUnsized();
    this.notes.finish();
  }

  private later(queue: (() => void)[], offset: number, context: Context): void {
    queue.push(() => this.readScript(offset, context));
  }

  private readScript(offset: number, context: Context): Context {
    this.layers.clear();
    const last = this.readPassage(offset, context);
    this.readLayers(last);
    return last;
  }

  /** Reads up to the end of a script or call, and gives the context there. */
  private readPassage(start: number, entered: Context): Context {
    const known = kept(this.passages, `${start} ${readingKey(entered)}`, () => new Map<string, Context>());
    const isNew = !known.has(voicingKey(entered));
    let context = isNew && known.size >= MOST_VOICINGS ? { ...entered, ...ANY_VOICING } : entered;
    const key = voicingKey(context);
    const ending = known.get(key);
    if (ending) return ending;
    known.set(key, context);
    for (let offset = start; ;) {
      const command = this.commandAt(offset, context);
      const row = command && this.rowFor(command, context);
      if (!command || !row) break;
      context = contextAfter(this.game, this.follow(command, row, context), command);
      offset += command.size;
      if (!goesOn(command, context.level)) break;
      if (command.opcode.mnemonic !== 'undefined') continue;
      this.later(this.doubtful, offset, context);
      break;
    }
    known.set(key, context);
    return context;
  }

  private commandAt(offset: number, { level, hasLargeNotes }: Context): Command | undefined {
    const { builder } = this;
    this.isCutShort ||= ++this.readings > MOST_READINGS;
    if (this.isCutShort) return undefined;
    const command = this.commands.commandAt(builder.bytes, offset, level, hasLargeNotes);
    if (!command)
      builder.report(
        'error',
        offset,
        builder.bytes.length,
        `A ${level} script runs past the end of the file.`,
      );
    return command;
  }

  /** Scripts of different levels may share commands that they read alike, such as an "end". */
  private rowFor(command: Command, context: Context): Row | undefined {
    const { builder } = this;
    const { offset, size, opcode } = command;
    const listed = builder.rowAt(offset);
    const isShared =
      listed?.offset === offset && listed.size === size && listed.opcode.mnemonic === opcode.mnemonic;
    const row = isShared ? listed : builder.add(command);
    if (!row) return undefined;
    const fault = isShared ? undefined : faultOf(this.game, command);
    if (fault) builder.report(fault[0], offset, size, fault[1]);
    if (context.channel >= 0) row.tracks |= 1 << context.channel;
    if (opcode.kind === 'note') this.notes.add(row, context);
    if (opcode.mnemonic === 'end' && context.depth > 0) row.effectiveValues = [context.depth];
    return row;
  }

  private link(row: Row, operand: number, target: number): boolean {
    this.data.places.add(target);
    return this.builder.link(row, operand, target);
  }

  /** Goes where a command leads, and gives the context in which the script comes back. */
  private follow(command: Command, row: Row, context: Context): Context {
    const { builder } = this;
    const { mnemonic, kind } = command.opcode;
    if (kind === 'wait' && context.level === 'channel') this.readLayers(context);
    const pointer = pointerIndex(command);
    if (pointer < 0) return this.followRegisters(command, row, context);
    const target = targetOf(command);
    if (!this.link(row, pointer, target)) return context;
    const [number] = command.values;
    if (mnemonic === 'call') {
      builder.numberedLabel(target, SUBROUTINE_NAMES[context.level]);
      if (context.depth >= STACK_DEPTH) return context;
      return { ...this.readPassage(target, { ...context, depth: context.depth + 1 }), depth: context.depth };
    }
    if (JUMPS.includes(mnemonic) || BRANCHES.includes(mnemonic)) {
      const owner = context.level === 'sequence' ? '' : `Channel${context.channel}_`;
      builder.numberedLabel(target, owner + (target <= row.offset ? 'Loop' : 'Skip'));
      this.later(this.scripts, target, context);
    } else if (CHANNEL_STARTS.includes(mnemonic)) {
      this.startChannel(number, target, context);
    } else if (LAYER_STARTS.includes(mnemonic)) {
      const layer = layerNumber(this.game, number);
      builder.label(target, `Channel${context.channel}_Layer${layer}`);
      this.startLayer(layer, target, context);
    } else if (mnemonic === 'dyntbl') {
      builder.numberedLabel(target, 'Table');
    } else if (mnemonic === 'dyncall' || mnemonic === 'unk_c2') {
      this.useTable(target, { ...context, depth: mnemonic === 'dyncall' ? 1 : context.depth });
    } else {
      this.data.follow(row, target);
    }
    return context;
  }

  /** The commands that lead somewhere without a pointer of their own. */
  private followRegisters({ opcode, values }: Command, row: Row, context: Context): Context {
    switch (opcode.mnemonic) {
      case 'initchan':
        if (!this.game.isZelda) this.scripts.push(() => this.forgetChannels(values[0]));
        break;
      case 'dyncall':
        this.useTable(context.table, { ...context, depth: 1 });
        break;
      case 'dyntbllookup':
        if (this.game.id === 'mm') this.useTable(context.table, context);
        break;
      case 'dynldlayer':
        this.useTable(context.table, { ...context, level: 'layer', depth: 0 });
        break;
      case 'ldptr':
        this.lastPointerLoad = row;
        break;
      case 'ptrtodyntbl': {
        const load = this.lastPointerLoad;
        const isKnown = load && load.offset + load.size === row.offset && this.link(load, 0, load.values[0]);
        return { ...context, table: isKnown ? load.values[0] : UNKNOWN, lookups: 0 };
      }
    }
    return context;
  }

  private forgetChannels(mask: number): void {
    for (const channel of this.lastContexts.keys())
      if (mask & (1 << channel)) this.lastContexts.delete(channel);
  }

  private startChannel(channel: number, offset: number, { songShift }: Context): void {
    this.channels |= 1 << channel;
    this.builder.label(offset, `Channel${channel}`);
    this.scripts.push(() => {
      const last = this.lastContexts.get(channel) ?? AT_START;
      const context: Context = { ...last, level: 'channel', channel, depth: 0, songShift };
      this.lastContexts.set(channel, this.readScript(offset, context));
    });
  }

  private startLayer(layer: number, offset: number, context: Context): void {
    // One that is replaced before it runs is still a script.
    if (this.layers.has(layer) && this.layers.get(layer)?.hasLargeNotes === undefined)
      this.readLayers(context);
    this.layers.set(Math.min(layer, LAYERS), { offset });
  }

  /** Layers run when their channel waits, and go on through whatever it sets later. */
  private readLayers(channel: Context): void {
    for (const layer of this.layers.values()) {
      const hasLargeNotes = (layer.hasLargeNotes ??= channel.hasLargeNotes);
      this.readPassage(layer.offset, { ...channel, level: 'layer', hasLargeNotes, depth: 0, lookups: 0 });
    }
  }

  private useTable(start: number, used: Context): void {
    const context = { ...used, ...(used.level === 'sequence' && { lookups: 0 }) };
    const key = `${start} ${readingKey(context)}`;
    if (start === UNKNOWN || start >= this.builder.bytes.length || this.tableKeys.has(key)) return;
    this.tableKeys.add(key);
    this.builder.numberedLabel(start, 'Table');
    this.tables.push({ start, index: 0, context });
  }

  private listEntry(cursor: TableCursor): void {
    const { builder, data } = this;
    const { start, index, context } = cursor;
    this.isCutShort ||= ++this.readings > MOST_READINGS;
    const offset = start + 2 * index;
    const target = u16beAt(builder.bytes, offset);
    const there = builder.rowAt(target);
    const section = context.lookups > 0 ? ENTRY.section : context.level;
    const suits =
      !there || (there.offset === target && (there.opcode.section === section || there.size === 1));
    const isPastEnd =
      (index > 0 && data.places.has(offset)) || data.places.has(offset + 1) || target === offset + 1;
    if (this.isCutShort || isPastEnd || !suits || target >= builder.bytes.length) return;
    const listed = builder.rowAt(offset);
    const row = listed?.opcode === ENTRY && listed.offset === offset ? listed : data.addIfFree(ENTRY, offset);
    if (!row) return;
    row.effectiveValues = [target, index];
    if (context.channel >= 0) row.tracks |= 1 << context.channel;
    this.link(row, 0, target);
    if (context.lookups > 0) {
      this.useTable(target, { ...context, lookups: context.lookups - 1 });
    } else {
      builder.numberedLabel(target, context.level === 'layer' ? 'Layer' : SUBROUTINE_NAMES[context.level]);
      this.later(this.scripts, target, context);
    }
    if (++cursor.index < LONGEST_TABLE) this.tables.push(cursor);
  }
}
