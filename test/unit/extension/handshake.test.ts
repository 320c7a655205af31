import { describe, expect, it } from 'vitest';
import { Handshake } from '../../../extension/editor/handshake';

const PAUSE = { type: 'pause' } as const;

function start() {
  const sent = [];
  return { sent, handshake: new Handshake((message) => sent.push(message)) };
}

describe('the handshake', () => {
  it('sends the opening as one message, and holds the rest until the page is ready', async () => {
    const { sent, handshake } = start();
    await handshake.offer(async () => handshake.post(PAUSE));
    handshake.post(PAUSE);
    expect([handshake.greet(), handshake.greet()]).toEqual(['opening', 'nothing']);
    expect(sent).toEqual([{ type: 'opening', messages: [PAUSE] }, { type: 'openingWasSent' }]);
  });

  it('makes no opening for a page that has loaded', async () => {
    const { sent, handshake } = start();
    expect(handshake.greet()).toBe('nothing');
    await handshake.offer(async () => handshake.post(PAUSE));
    expect(sent).toEqual([]);
  });

  it('starts afresh if the opening cannot be made', async () => {
    const { handshake } = start();
    await expect(handshake.offer(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
    expect(handshake.greet()).toBe('nothing');
  });

  it('sends nothing once closed', async () => {
    const { sent, handshake } = start();
    await handshake.offer(async () => handshake.close());
    handshake.greet();
    handshake.post(PAUSE);
    expect(sent).toEqual([]);
  });
});
