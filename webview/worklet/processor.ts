import { formatById } from '../../core/files/registry';
import { messageOf } from '../../core/model/diagnostic';
import type { BankFile } from '../../core/model/song';
import { Player, type PlayerOptions } from '../../core/song/playback/player';
import { startRun } from '../../core/song/playback/start-run';
import type { PartialSoundFont } from '../../core/song/soundfont/split';
import { Keys } from './keys';
import { PROCESSOR_NAME, type WorkletReport, type WorkletRequest } from './messages';
import { scope } from './scope';

const REPORT_SECONDS = 1 / 30;

type RequestOf<Type> = Extract<WorkletRequest, { type: Type }>;

class SongProcessor extends scope.AudioWorkletProcessor {
  private player: Player | undefined;
  private options: PlayerOptions | undefined;
  private bank: readonly BankFile[] = [];
  private soundFont: PartialSoundFont | undefined;
  private readonly keys = new Keys();
  private handled = 0;
  private lastReport = 0;
  /** Requests wait in line, since loading a SoundFont is asynchronous. */
  private queue = Promise.resolve();

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<WorkletRequest>) => {
      this.queue = this.queue.then(() => this.answer(data));
    };
  }

  process(_inputs: unknown, outputs: Float32Array[][]): boolean {
    if (!this.isSounding()) return true;
    const [left, right] = outputs[0];
    const { keyboard } = this.keys;
    if (this.player?.active && !this.soundFont?.holdsSongUp) this.player.render(left, right);
    if (keyboard.sounding) keyboard.addTo(left, right, this.options?.volume ?? 1);
    if (!this.isSounding() || scope.currentTime - this.lastReport >= REPORT_SECONDS) this.report();
    return true;
  }

  private isSounding(): boolean {
    return this.player?.active === true || this.keys.keyboard.sounding;
  }

  private async answer(request: WorkletRequest): Promise<void> {
    let failure: string | undefined;
    try {
      await this.handle(request);
    } catch (error) {
      failure = messageOf(error);
    }
    this.handled++;
    this.report(failure);
  }

  private async handle(request: WorkletRequest): Promise<void> {
    switch (request.type) {
      case 'sound':
        return this.loadSound(request);
      case 'samples':
        for (const { place, data } of request.changes) this.soundFont?.set(place, data);
        return;
      case 'song': {
        this.loadSong(request);
        return;
      }
      case 'options':
        this.options = request.options;
        return this.player?.configure(request.options);
      case 'play':
        return this.player?.play();
      case 'pause':
        return this.player?.pause();
      case 'rehearse':
        return this.player?.rehearse();
      case 'seek':
        return this.player?.seek(request.seconds);
      case 'keys':
        this.keys.handle(request);
        return;
      case 'cue':
        return this.player?.cue(request.seconds);
      case 'audition':
        return this.player?.audition(request.track, request.passage);
    }
  }

  private async loadSound({ files, isSoundFont }: RequestOf<'sound'>): Promise<void> {
    this.bank = isSoundFont ? [] : files;
    this.soundFont = undefined;
    if (isSoundFont) this.soundFont = await scope.loadSoundFont?.(files[0].bytes);
  }

  private loadSong(request: RequestOf<'song'>): void {
    const previous = this.player?.status();
    const soundFont = this.soundFont?.synthFor('song');
    const song = { ...request.song, format: formatById(request.song.format), bank: this.bank };
    this.player = undefined;
    this.keys.takeSong(song, this.soundFont?.synthFor('keys'));
    const player = new Player(() => startRun(song, soundFont), song.format.audio, request.timeline);
    if (this.options) player.configure(this.options);
    player.seek(request.seconds ?? previous?.seconds ?? 0);
    if (previous?.playing) player.play();
    this.player = player;
  }

  private report(failure?: string): void {
    this.lastReport = scope.currentTime;
    const report: WorkletReport = {
      handled: this.handled,
      time: scope.currentTime,
      status: this.player?.status(),
      isSounding: this.isSounding(),
      wantedSamples: this.soundFont?.wanted,
      needsRehearsal: failure === undefined && !this.isSounding() && (this.player?.needsRehearsal ?? false),
      failure,
    };
    this.port.postMessage(report);
  }
}

scope.registerProcessor(PROCESSOR_NAME, SongProcessor);
