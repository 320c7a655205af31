import { messageOf } from '../../core/model/diagnostic';
import type { PlayerStatus } from '../../core/song/playback/player';
import { appElement } from '../host';
import { PROCESSOR_NAME, type WorkletReport, type WorkletRequest } from '../worklet/messages';

/** Browsers keep `resume` waiting, rather than refuse it, until the user has touched the page. */
const BLOCKED_AFTER_MS = 700;
/** Lets the last block reach the speakers. */
const SUSPEND_AFTER_MS = 250;

export interface AudioEvents {
  /** The player's state after all requests so far. */
  status(status: PlayerStatus): void;
  failure(message: string): void;
  blocked(blocked: boolean): void;
  wantsSamples(places: readonly number[]): void;
}

/** The page's end of the worklet: an audio context at the console's rate that runs only while there is sound. */
export class AudioLink {
  private readonly context: AudioContext;
  /** Resolves once every earlier request has been posted. */
  private port: Promise<MessagePort | undefined>;
  private sent = 0;
  private handled = 0;
  /** Oldest first. Reports come ahead of the sound by the output's latency. */
  private timeline: { time: number; status: PlayerStatus }[] = [];
  private deferredSeek: WorkletRequest | undefined;
  private suspendTimer: number | undefined;

  constructor(
    readonly sampleRate: number,
    private readonly events: AudioEvents,
  ) {
    this.context = new AudioContext({ sampleRate, latencyHint: 'balanced' });
    this.context.onstatechange = () => {
      if (this.context.state === 'running') events.blocked(false);
    };
    this.port = this.connect().catch((error: unknown) => this.fail(error));
  }

  send(request: WorkletRequest): void {
    // Dragging asks for seeks faster than a long song can make them, so only the newest waits.
    if (request.type === 'seek' && this.handled < this.sent) {
      this.deferredSeek = request;
      return;
    }
    this.postDeferredSeek();
    this.post(request);
    const isKeyPress = request.type === 'keys' && request.action === 'press';
    if (request.type === 'play' || request.type === 'audition' || isKeyPress) this.resume();
  }

  resume(): void {
    window.clearTimeout(this.suspendTimer);
    this.suspendTimer = undefined;
    const blockedTimer = window.setTimeout(() => this.events.blocked(true), BLOCKED_AFTER_MS);
    this.context.resume().then(
      () => window.clearTimeout(blockedTimer),
      (error: unknown) => this.fail(error),
    );
  }

  /** The status that is being heard now, and how many seconds ago it held. Undefined while a request is pending. */
  heard(): { status: PlayerStatus; age: number } | undefined {
    const { contextTime = 0, performanceTime = 0 } = this.context.getOutputTimestamp();
    const extrapolated = contextTime + (performance.now() - performanceTime) / 1000;
    const now = Math.min(this.context.currentTime, extrapolated);
    while (this.timeline.length > 1 && this.timeline[1].time <= now) this.timeline.shift();
    const current = this.timeline.at(0);
    return current && { status: current.status, age: Math.max(0, now - current.time) };
  }

  close(): void {
    window.clearTimeout(this.suspendTimer);
    this.port = Promise.resolve(undefined);
    void this.context.close();
  }

  private async connect(): Promise<MessagePort> {
    await this.context.audioWorklet.addModule(appElement.dataset.worklet ?? '');
    const node = new AudioWorkletNode(this.context, PROCESSOR_NAME, {
      numberOfInputs: 0,
      outputChannelCount: [2],
    });
    node.onprocessorerror = (event) => this.events.failure(event.message);
    node.port.onmessage = ({ data }: MessageEvent<WorkletReport>) => this.receive(data);
    node.connect(this.context.destination);
    return node.port;
  }

  private post(request: WorkletRequest): void {
    this.sent++;
    if (!['options', 'keys', 'samples'].includes(request.type)) this.timeline = [];
    this.port = this.port
      .then(async (port) => {
        if (request.type === 'sound' && request.isSoundFont) {
          await this.context.audioWorklet.addModule(appElement.dataset.soundFontWorklet ?? '');
        }
        const handedOver =
          request.type === 'samples' ? request.changes.flatMap(({ data }) => data?.buffer ?? []) : [];
        port?.postMessage(request, handedOver);
        return port;
      })
      .catch((error: unknown) => this.fail(error));
  }

  private postDeferredSeek(): void {
    if (this.deferredSeek) this.post(this.deferredSeek);
    this.deferredSeek = undefined;
  }

  private receive(report: WorkletReport): void {
    const { handled, time, status, isSounding, wantedSamples, failure, needsRehearsal } = report;
    this.handled = handled;
    if (failure !== undefined) this.events.failure(failure);
    if (handled === this.sent) this.postDeferredSeek();
    if (handled < this.sent) return;
    if (!isSounding) this.suspendSoon();
    if (wantedSamples?.length) this.events.wantsSamples(wantedSamples);
    if (!status) return;
    // A hidden page draws no frames, so nothing else would drop the reports that have been heard.
    this.heard();
    this.timeline.push({ time, status });
    this.events.status(status);
    if (needsRehearsal) this.post({ type: 'rehearse' });
  }

  private suspendSoon(): void {
    this.suspendTimer ??= window.setTimeout(() => {
      this.suspendTimer = undefined;
      void this.context.suspend();
    }, SUSPEND_AFTER_MS);
  }

  private fail(error: unknown): undefined {
    if (this.context.state !== 'closed') this.events.failure(messageOf(error));
    return undefined;
  }
}
