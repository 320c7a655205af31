import type { EnvelopePoints } from '../bank/envelope';
import type { Game } from '../layout/games';
import { ENVELOPE, FULL_LEVEL } from '../layout/laws';

/** Updates for which a Zelda note lingers at its sustain level. */
const LINGER_UPDATES = 128;
/** Commands followed in one update before an envelope counts as going nowhere. */
const MOST_JUMPS = 4;

/** That of a note whose instrument brings none, as a built-in wave does. */
export function defaultEnvelope(game: Game): EnvelopePoints {
  return [game.isZelda ? 1 : 4, 32000, ENVELOPE.hang, 0];
}

/** A note's level over time, moved on once an update. */
export class Envelope {
  /** 0 to 1. */
  level = 0;
  state: 'ramping' | 'holding' | 'released' | 'over' = 'ramping';
  private next = 0;
  private updatesLeft = 0;
  private slope = 0;
  private floor = 0;

  constructor(
    private readonly game: Game,
    private readonly points: EnvelopePoints,
  ) {}

  get amplitude(): number {
    return this.game.isZelda ? this.level : this.level * this.level;
  }

  /** `fall` is the share of full level lost in each update, and `sustain` the operand of that name. */
  release(fall: number, sustain: number): void {
    if (this.state === 'over') return;
    this.state = 'released';
    this.slope = -fall;
    this.floor = (this.level * sustain) / 256;
    this.updatesLeft = this.game.isZelda ? LINGER_UPDATES : (this.floor * FULL_LEVEL) / 16;
  }

  update(): void {
    if (this.state === 'released') return this.fall();
    if (this.state === 'ramping' && this.updatesLeft === 0) this.startRamp();
    if (this.state !== 'ramping') return;
    this.level = Math.max(0, this.level + this.slope);
    this.updatesLeft--;
  }

  private fall(): void {
    this.level = Math.max(this.floor, this.level + this.slope);
    if (this.level > this.floor) return;
    if (this.floor === 0) this.state = 'over';
    else if (--this.updatesLeft <= 0) this.floor = 0;
  }

  private startRamp(): void {
    const { game, points } = this;
    for (let jumps = 0; jumps < MOST_JUMPS; jumps++) {
      const time = points.at(2 * this.next) ?? ENVELOPE.hang;
      const value = points[2 * this.next + 1];
      if (time > 0) {
        const target = game.isZelda ? (value / FULL_LEVEL) ** 2 : value / FULL_LEVEL;
        this.updatesLeft = game.isZelda ? Math.max(1, Math.floor(0.75 * time)) : time;
        this.slope = (target - this.level) / this.updatesLeft;
        this.next++;
        return;
      }
      if (time === ENVELOPE.disable) {
        this.state = 'over';
        this.level = 0;
        return;
      }
      if (time !== ENVELOPE.goto && time !== ENVELOPE.restart) break;
      this.next = time === ENVELOPE.goto ? Math.max(0, value) : 0;
    }
    this.state = 'holding';
  }
}
