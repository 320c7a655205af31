import type { ToPage } from '../../core/protocol/to-page';

/**
 * loading → preparing → offered → ready. A page that loads quickly goes straight from `loading` to `ready`, and one
 * that reloads, or that missed the opening, says `ready` again. `closed` can follow any state, and is the last.
 */
type State =
  | { readonly name: 'loading' | 'offered' | 'ready' | 'closed' }
  /** The opening is being made, and takes whatever is posted. */
  | { readonly name: 'preparing'; readonly messages: ToPage[] };

/** Gets the first song to a page while the workbench is still loading it. Its steps must not overlap. */
export class Handshake {
  private state: State = { name: 'loading' };

  constructor(private readonly send: (message: ToPage) => void) {}

  /** Whether a message posted now would reach the page. */
  get isListening(): boolean {
    return this.state.name === 'ready' || this.state.name === 'preparing';
  }

  post(message: ToPage): void {
    if (this.state.name === 'ready') this.send(message);
    else if (this.state.name === 'preparing') this.state.messages.push(message);
  }

  /** Sends all that `prepare` posts as one opening, unless the page has loaded already. */
  async offer(prepare: () => Promise<void>): Promise<void> {
    if (this.state.name !== 'loading') return;
    const messages: ToPage[] = [];
    this.moveTo({ name: 'preparing', messages });
    try {
      await prepare();
    } catch (error) {
      this.moveTo({ name: 'loading' });
      throw error;
    }
    if (this.moveTo({ name: 'offered' })) this.send({ type: 'opening', messages });
  }

  /** The page says that it has loaded. Gives what it must be taken to have. */
  greet(): 'opening' | 'nothing' {
    const wasOffered = this.state.name === 'offered';
    this.moveTo({ name: 'ready' });
    if (wasOffered) this.post({ type: 'openingWasSent' });
    return wasOffered ? 'opening' : 'nothing';
  }

  close(): void {
    this.moveTo({ name: 'closed' });
  }

  private moveTo(state: State): boolean {
    if (this.state.name === 'closed') return false;
    this.state = state;
    return true;
  }
}
