import { describe, expect, it } from 'vitest';
import { debugText } from '../../support/debug-client';
import { ownTexts } from '../../support/sequences';

/** A bar is 192 ticks and about two seconds, and so is a turn of track 0's loop. */
const SONG = `
  alloctrack 0x0003
  opentrack 1, Bass
  volume 64
  setvar 1, 0
Top:
  addvar 1, 1
  call Tune
  cmp_eq 0, 2
  gn5_if 100, 48
  notewait_off
  wait 96
  notewait_on
  jump Top
Tune:
  loop_start 2
  cn4 100, 48
  loop_end
  ret
Bass:
  cn2 90, 192
  jump Bass
`;
const FAILING = 'cn4 100, 48\nSpin:\njump Spin';

async function stoppedAt(at, terms = {}) {
  const client = await debugText(SONG, [{ at, ...terms }]);
  while (client.page.view.mode === 'running') client.page.hear();
  return client;
}

describe('starting and ending', () => {
  it('stops at the first command if there is no breakpoint', async () => {
    const client = await debugText(SONG);
    expect(client.capabilities).toMatchObject({ supportsStepBack: true, supportsDataBreakpoints: true });
    expect([client.stop.reason, await client.line()]).toEqual(['entry', 'alloctrack 0x0003']);
  });

  it('honours a breakpoint on the first command, and stopOnEntry', async () => {
    expect((await debugText(SONG, [{ at: 'alloctrack' }])).stop.reason).toBe('breakpoint');
    expect((await debugText(SONG, [{ at: 'cmp_eq' }], { stopOnEntry: true })).stop.reason).toBe('entry');
  });

  it('stops at the end of a song, from which it can go back or finish', async () => {
    const client = await debugText('cn4 100, 48\nfin');
    await client.go('continue');
    expect(client.stop.description).toBe('The song has ended.');
    expect([await client.go('stepBack'), await client.go('stepBack')]).toEqual(['fin', 'cn4 100, 48']);
    await client.go('continue');
    await client.continueRequest({ threadId: 1 });
    expect([client.bodiesOf('terminated').length, client.page.isReleased]).toEqual([1, true]);
  });

  it('only plays for Run Without Debugging', async () => {
    const client = await debugText(FAILING, [], { noDebug: true });
    client.page.hear();
    expect([client.stop, client.page.isReleased]).toEqual([undefined, true]);
  });

  it('restarts without the variables that were set, and lets go on disconnect', async () => {
    const client = await debugText(SONG);
    await client.go('next');
    await client.value('var0 = 2', 'repl');
    expect(await client.go('restart')).toBe('alloctrack 0x0003');
    expect(client.page.program.song.writes).toEqual([]);
    await client.disconnectRequest();
    expect(client.page.isReleased).toBe(true);
  });

  it('refuses a request that it does not know', async () => {
    await expect((await debugText(SONG)).ask('constructor')).rejects.toThrow('does not support');
  });
});

describe('breakpoints', () => {
  it('are reached aloud, and only once the sound is there', async () => {
    const client = await debugText(SONG, [{ at: 'cmp_eq' }]);
    const { until } = client.page.view;
    expect(until).toBeCloseTo(1, 1);
    client.page.hear(until - 0.01);
    expect(client.stop).toBeUndefined();
    client.page.hear();
    expect(client.stop).toMatchObject({ reason: 'breakpoint', hitBreakpointIds: [client.breakpoints[0].id] });
    expect([await client.value('tick'), client.page.view.seconds]).toEqual(['96', until]);
  });

  it.each([
    [{ condition: 'var1 == 30 && bar >= 9' }, 30],
    [{ hitCondition: '3' }, 3],
    [{ hitCondition: '> 3' }, 4],
    [{ condition: 'var1 % 2 == 0', hitCondition: '% 3' }, 6],
  ])('with %j stop in bar %i', async (terms, bar) => {
    expect(await (await stoppedAt('cmp_eq', terms)).value('bar')).toBe(String(bar));
  });

  it('log as they are heard, and play on', async () => {
    const client = await debugText(SONG, [{ at: 'cmp_eq', logMessage: 'turn {var1} at {tick}' }]);
    client.page.hear(4);
    expect([client.output, client.stop]).toEqual([['turn 1 at 96', 'turn 2 at 288'], undefined]);
  });

  it('move from a label to its command, and say why they cannot be set', async () => {
    const client = await debugText(SONG);
    const answers = await client.breakAt(
      { at: 'Tune:' },
      { at: 'ret', condition: 'vra0 > 1' },
      { at: 'ret', hitCondition: 'often' },
    );
    expect(answers).toMatchObject([
      { verified: true, line: 16 },
      { verified: false, message: expect.stringContaining('Nothing is named "vra0"') },
      { verified: false, message: expect.stringContaining('hit count') },
    ]);
    const other = await client.ask('setBreakpoints', {
      source: { path: '/b.c' },
      breakpoints: [{ line: 2 }],
    });
    expect(other.breakpoints[0].verified).toBe(false);
    expect(await client.go('continue')).toBe('loop_start 2');
  });

  it('stop, and say so, where their condition cannot be worked out', async () => {
    expect((await stoppedAt('addvar', { condition: '1 / var1' })).stop.description).toContain(
      'divides by zero',
    );
  });

  it('count when they are set while the song plays', async () => {
    const client = await debugText(SONG, [], { stopOnEntry: false });
    client.page.hear(3.5);
    await client.breakAt({ at: 'cmp_eq' });
    client.page.hear();
    expect(await client.value('bar')).toBe('3');
  });

  it('follow an edit, and so does the place', async () => {
    const client = await stoppedAt('cmp_eq');
    client.page.load(SONG.replace('volume 64', 'volume 64\npan 3\nprg 5'));
    // A new stop would take the cursor from the user.
    expect([await client.line(), client.bodiesOf('stopped').length]).toEqual(['cmp_eq 0, 2', 1]);
    expect([await client.go('continue'), await client.value('tick')]).toEqual(['cmp_eq 0, 2', '288']);
  });

  it('on data stop where a variable is written, or read', async () => {
    const client = await debugText(SONG);
    expect((await client.ask('dataBreakpointInfo', { name: 'tick' })).dataId).toBeNull();
    const { dataId } = await client.ask('dataBreakpointInfo', { name: 'var1' });
    await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, condition: 'var1 == 2' }] });
    expect(await client.go('continue')).toBe('addvar 1, 1');
    expect(client.stop).toMatchObject({ reason: 'data breakpoint', description: 'About to set var1 to 2' });
    await client.ask('setDataBreakpoints', { breakpoints: [{ dataId: 'var0', accessType: 'read' }] });
    expect(await client.go('continue')).toBe('cmp_eq 0, 2');
  });

  it('can be reached without listening', async () => {
    const client = await debugText(SONG, [{ at: 'cmp_eq', hitCondition: '100' }]);
    await client.ask('skip');
    expect(await client.value('bar')).toBe('100');
    await client.breakAt();
    await expect(client.ask('skip')).rejects.toThrow('No breakpoint lies ahead');
  });
});

describe('a track that fails', () => {
  it('stops as an exception, with the diagnostic', async () => {
    const client = await debugText(FAILING);
    expect([await client.go('continue'), client.stop.reason]).toEqual(['jump Spin', 'exception']);
    const { description } = await client.ask('exceptionInfo', { threadId: 1 });
    expect(description).toContain('A loop with no wait hangs the console.');
    expect(client.page.view.role).toBe('fault');
  });

  it('is passed by once that is turned off', async () => {
    const client = await debugText(FAILING);
    await client.ask('setExceptionBreakpoints', { filters: [] });
    await client.go('continue');
    expect(client.stop.description).toBe('The song has ended.');
  });
});

describe('stepping', () => {
  it('goes over, into and out of calls and loops', async () => {
    const over = await stoppedAt('call Tune');
    expect(await over.go('next')).toBe('cmp_eq 0, 2');
    const client = await stoppedAt('call Tune');
    const lines = [];
    for (const request of ['stepIn', 'next', 'stepOut', 'stepOut']) lines.push(await client.go(request));
    expect(lines).toEqual(['loop_start 2', 'cn4 100, 48', 'ret', 'cmp_eq 0, 2']);
  });

  it('sounds a note that is stepped over, and not one that is skipped', async () => {
    const client = await stoppedAt('cn4');
    await client.go('next');
    expect(client.page.view.sound).toEqual({ track: 0, start: 0, end: expect.closeTo(0.5, 1) });
    const skipping = await stoppedAt('gn5_if');
    await skipping.go('next');
    expect(skipping.page.view.sound).toBeUndefined();
  });

  it('goes back through the very states that it came by', async () => {
    const client = await stoppedAt('addvar', { hitCondition: '40' });
    const seen = [];
    const look = async () => [await client.frames(), await client.scope('Song'), await client.scope('Track')];
    for (let count = 0; count < 20; count++) {
      seen.push(await look());
      await client.go('stepIn');
    }
    for (const expected of seen.reverse()) {
      await client.go('stepBack');
      expect(await look()).toEqual(expected);
    }
  });

  it('continues in reverse to each breakpoint, and then to the start', async () => {
    const client = await stoppedAt('cmp_eq');
    await client.go('continue');
    await client.go('reverseContinue');
    expect([client.stop.reason, await client.value('tick')]).toEqual(['breakpoint', '96']);
    expect([await client.go('reverseContinue'), client.stop.reason]).toEqual(['alloctrack 0x0003', 'entry']);
  });

  it("pauses where the sound is, and follows the page's transport", async () => {
    const client = await debugText(SONG, [], { stopOnEntry: false });
    client.page.hear(2.3);
    await client.pauseRequest({ threadId: 1 });
    expect([client.stop.reason, await client.value('tick')]).toEqual(['pause', '240']);
    client.page.listener.transport({ type: 'seek', seconds: 0.9 });
    expect(await client.value('tick')).toBe('96');
    client.page.listener.transport({ type: 'play' });
    expect(client.page.view).toMatchObject({ mode: 'running', from: expect.closeTo(1, 1) });
  });

  it.each(ownTexts())('works in $name, both ways', async ({ text }) => {
    const client = await debugText(text);
    await client.ask('stepIn', { threadId: client.stop.threadId });
    client.page.listener.transport({ type: 'seek', seconds: 0.1 });
    await client.go('stepBack');
    const before = [await client.frames(), await client.scope('Command')];
    await client.go('stepIn');
    await client.go('stepBack');
    expect([await client.frames(), await client.scope('Command')]).toEqual(before);
  });
});

describe('looking and changing', () => {
  it('has tracks as threads, and calls and loops as the stack', async () => {
    const client = await stoppedAt('cn4', { condition: 'play == 2' });
    const { threads } = await client.ask('threads');
    expect(threads.map(({ name }) => name)).toEqual(['Track 0', 'Track 1']);
    const frames = await client.frames();
    expect(frames.map(({ name }) => name.replace(/^\w+: /, ''))).toEqual([
      'cn4 100, 48',
      'loop_start 2 (play 2 of 2)',
      expect.stringMatching(/^call \w+$/),
    ]);
    expect(frames.map(({ line }) => line)).toEqual([17, 16, 8]);
    const [bass] = await client.frames(threads[1].id);
    await client.ask('focus', { frameId: bass.id });
    expect(client.page.view).toMatchObject({ track: 1, role: 'caller' });
    await client.breakAt();
    await client.ask('next', { threadId: threads[1].id });
    expect(await client.line()).toBe('jump Bass');
  });

  it('shows variables and the state of the track, with meanings', async () => {
    const client = await stoppedAt('cmp_eq');
    expect(await client.scope('Song')).toMatchObject({
      var0: '-1  ; as the song started',
      var1: '1  ; set by Track 0 at 1.1',
      bar: '1  ; beat 3',
    });
    expect((await client.scope('Track')).volume).toMatch(/^64 {2}; .*dB/);
    expect((await client.scope('Command')).outcome).toBe('var0 is -1; false');
    expect(await client.value('track.volume + track1.volume')).toBe('191');
    const { targets } = await client.ask('completions', { text: 'track.', column: 7 });
    expect(targets).toContainEqual({ label: 'volume', type: 'field' });
  });

  it('sets a variable as the game would at that tick, and keeps it through a step back', async () => {
    const client = await stoppedAt('cmp_eq', { hitCondition: '2' });
    const { variablesReference } = await client.scope('Song');
    const { value } = await client.ask('setVariable', {
      variablesReference,
      name: 'var0',
      value: '1 + 1 ; old',
    });
    expect(value).toBe('2  ; set by you at 2.3');
    const { notes } = client.page.program.analysis.performance;
    expect(notes.find(({ key }) => key === 79).tick).toBe(288);
    await client.go('stepBack');
    expect(await client.value('var0')).toBe('-1');
    await client.go('next');
    await client.go('next');
    expect((await client.scope('Command')).outcome).toMatch(/^taken; note 79/);
  });

  it('drops later changes when an earlier one is made', async () => {
    const client = await stoppedAt('cmp_eq', { hitCondition: '2' });
    await client.ask('setExpression', { expression: 'var0', value: '2' });
    await client.go('stepBack');
    await client.value('var1 = 7', 'repl');
    expect(client.page.program.song.writes).toMatchObject([{ variable: 1, value: 7 }]);
  });

  it.each([
    ['tick = 3', 'cannot be set'],
    ['var0 = 40000', 'from -32768 to 32767'],
    ['var9', 'does not use var9'],
    ['track7.volume', 'no track 7'],
  ])('refuses %s', async (expression, message) => {
    await expect((await debugText(SONG)).value(expression, 'repl')).rejects.toThrow(message);
  });
});
