// Times the packaged extension in the real workbench.
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { EditorPage, listenToSpeakers } from '../rig/editor-page.mjs';
import { packageExtension, VSIX } from '../rig/project.mjs';
import { startWebWorkbench } from '../rig/web-workbench.mjs';
import { startWorkbench } from '../rig/workbench.mjs';
import { bigSdat } from '../support/archives';
import { assemble } from '../support/songs';
import { median, report } from './measure';
import { bytesOf, largest, most } from './songs';

const RUNS = 5;
const FRAMES = 600;
const HOSTS = {
  'Server 1.139': (options) => startWorkbench({ ...options, release: 'recent' }),
  'Server 1.100': startWorkbench,
  'Web 1.91': startWebWorkbench,
};

/** Sixteen tracks of 6,250 notes each, in about five minutes. */
function hundredThousandCommands() {
  const tracks = Array.from({ length: 16 }, (_, track) => track);
  const notes = (track) =>
    Array.from(
      { length: 6250 },
      (_, index) => `cn${2 + ((track + index * index) % 5)} 40, ${4 + (index % 2)}`,
    );
  const lines = [
    'alloctrack 0xFFFF',
    ...tracks.slice(1).map((track) => `opentrack ${track}, Track${track}`),
    ...tracks.flatMap((track) => [
      `Track${track}:`,
      `prg ${track}`,
      `transpose ${track}`,
      ...notes(track),
      'fin',
    ]),
  ];
  return assemble(lines.join('\n')).bytes;
}

/** Runs in every frame: notes when the workbench handed over our page, and when its rows and the rest were on screen. */
function stampTimes() {
  if (window === top) return;
  const stamps = (globalThis.stamps = {});
  const awaited = new Map(
    Object.entries({ rowsAt: '.list [role=option] .offset', restAt: '.hex [data-byte]' }),
  );
  // The browser reports when an element with this attribute is first painted. It must have it by then.
  const marker = new MutationObserver(() => {
    for (const [name, selector] of awaited) {
      const element = document.querySelector(selector);
      if (!element) continue;
      for (const block of [element, element.parentElement]) block.setAttribute('elementtiming', name);
      awaited.delete(name);
    }
    if (awaited.size === 0) marker.disconnect();
  });
  const paints = new PerformanceObserver((list) => {
    stamps.pageAt = performance.timeOrigin + performance.getEntriesByType('resource')[0].startTime;
    for (const { identifier, renderTime } of list.getEntries())
      stamps[identifier] = performance.timeOrigin + renderTime;
  });
  // The workbench replaces the frame's first document with ours.
  setTimeout(() => clearInterval(timer), 10_000);
  const timer = setInterval(() => {
    if (!document.getElementById('app')) return;
    clearInterval(timer);
    paints.observe({ type: 'element' });
    marker.observe(document, { childList: true, subtree: true });
  }, 5);
}

/** Runs in our page: milliseconds from a key press until sound comes, or until some rows have changed. */
async function timeKey(_body, { selector, key, until }) {
  const samples = new Float32Array(globalThis.speakerTap.fftSize);
  const look = () => {
    if (until !== 'sound') return [...document.querySelectorAll(until)].map((row) => row.textContent).join();
    globalThis.speakerTap.getFloatTimeDomainData(samples);
    return samples.some((sample) => sample !== 0);
  };
  const target = document.querySelector(selector);
  const before = look();
  target.focus();
  const start = performance.now();
  target.dispatchEvent(new KeyboardEvent('keydown', { ...key, bubbles: true }));
  while (look() === before && performance.now() - start < 5000)
    await new Promise((resolve) => setTimeout(resolve, 2));
  return performance.now() - start;
}

async function medianOf(measure) {
  const values = [];
  for (let run = 0; run < RUNS; run++) values.push(await measure(run));
  return median(values);
}

async function timeOpening(workbench, name) {
  await workbench.discardEditors();
  await delay(500);
  const pressed = workbench.page.evaluate(
    () =>
      new Promise((resolve) =>
        addEventListener('mousedown', () => resolve(Date.now()), { capture: true, once: true }),
      ),
  );
  await delay(100);
  await workbench.explorerItem(name).click();
  await delay(2500);
  const editor = new EditorPage(workbench.view);
  await editor.byte(0).waitFor();
  await delay(200);
  const { pageAt, rowsAt, restAt } = await editor.evaluate(() => globalThis.stamps);
  return { total: rowsAt - (await pressed), own: rowsAt - pageAt, rest: restAt - rowsAt };
}

async function reportOpening(workbench, what, name) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await timeOpening(workbench, name));
  const [own, rest] = ['own', 'rest'].map((part) => Math.round(median(times.map((time) => time[part]))));
  const note = `${own} of them after our page began to load; the other panes ${rest} later`;
  report(`${what} to rows on screen`, median(times.map(({ total }) => total)), 'ms', { atMost: 500, note });
}

async function benchSong(workbench, host, { name, title, song, performance }) {
  await reportOpening(workbench, `${host}: open ${title} (${song.bytes.length} bytes)`, name);
  const editor = new EditorPage(workbench.view);
  await editor.goTo(performance.notes[0].command);
  const timeEdits = (keyOf) =>
    medianOf(async (run) => {
      await delay(1000);
      return editor.evaluate(timeKey, { selector: '[data-focus=list]', key: keyOf(run), until: '.list' });
    });
  const transposing = await timeEdits((run) => ({ key: run % 2 ? 'ArrowDown' : 'ArrowUp', altKey: true }));
  report('  from transposing a note to the new view', transposing, 'ms', { atMost: 100 });
  const deleting = await timeEdits(() => ({ key: 'Delete' }));
  report('  from deleting a command to the new view', deleting, 'ms', { atMost: 100 });
}

async function benchResponse(workbench, host, long) {
  await reportOpening(workbench, `${host}: open a 10 MB SDAT of 2,000 songs`, 'a-big.sdat');

  let editor = new EditorPage(await workbench.open(long.name));
  await delay(1500);
  const seek = await medianOf(async () => {
    await editor.view.getByRole('slider', { name: 'Position' }).press('Home');
    await delay(300);
    return editor.evaluate(timeKey, {
      selector: '.seek-bar',
      key: { key: 'End' },
      until: '.track-summary, .fields',
    });
  });
  report(
    `${host}: seek to the end of ${long.title} (${Math.round(long.performance.seconds)} s)`,
    seek,
    'ms',
    { atMost: 100 },
  );
  const play = await medianOf(async () => {
    await workbench.discardEditors();
    editor = new EditorPage(await workbench.open('first-light.sseq'));
    await delay(1500);
    return editor.evaluate(timeKey, { selector: '[data-focus=list]', key: { key: ' ' }, until: 'sound' });
  });
  report(`${host}: from Play to sound`, play, 'ms', { atMost: 100 });
}

/** From a trace: the milliseconds of script, microtasks included, between one frame of the page and the next. */
function scriptByFrame(events) {
  const { pid, tid } = events.find(({ name }) => name === 'FireAnimationFrame');
  const own = events.filter((event) => event.pid === pid && event.tid === tid).sort((a, b) => a.ts - b.ts);
  const frames = [0];
  let coveredUntil = 0;
  for (const { name, ts, dur = 0 } of own) {
    if (name === 'Commit') frames.push(0);
    if (!['FunctionCall', 'RunMicrotasks'].includes(name) || ts < coveredUntil) continue;
    frames[frames.length - 1] += dur / 1000;
    coveredUntil = ts + dur;
  }
  return frames.slice(1, -1);
}

async function benchFrames(workbench) {
  await workbench.discardEditors();
  const editor = new EditorPage(await workbench.open('a-huge.sseq'));
  await delay(3000);
  const devtools = await workbench.page.context().newCDPSession(workbench.page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const spent = async (name) =>
    1000 *
    (await devtools.send('Performance.getMetrics')).metrics.find((metric) => metric.name === name).value;
  async function reportFrames(what, pixels) {
    const browser = workbench.page.context().browser();
    await browser.startTracing(workbench.page, {
      categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline', 'v8.execute'],
    });
    await editor.list.evaluate(
      async (element, [distance, frames]) => {
        for (let frame = 0; frame < frames; frame++) {
          if (distance > 0) element.scrollTop += distance;
          // Scrolling within a frame would force its layout, which would then count as script.
          await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        }
      },
      [pixels, FRAMES],
    );
    const times = scriptByFrame(JSON.parse(await browser.stopTracing()).traceEvents).sort((a, b) => a - b);
    const note = `95th percentile ${times[Math.floor(times.length * 0.95)].toFixed(1)}, worst ${times.at(-1).toFixed(1)}`;
    report(`Script a frame with 100,000 commands, ${what}`, median(times), 'ms', { atMost: 16, note });
  }
  await reportFrames('scrolling a page a frame', 900);
  await editor.button('Play').click();
  await reportFrames('playing', 0);
  await editor.button('Pause').click();
  await workbench.page.mouse.move(0, 0);
  await delay(2000);
  const before = await spent('TaskDuration');
  await delay(5000);
  report(
    `Paused, audio ${await editor.audioState()}: the whole window's main thread in 5 s`,
    (await spent('TaskDuration')) - before,
    'ms',
  );
}

async function timeActivation(workbench) {
  await workbench.discardEditors();
  await workbench.reload();
  await delay(5000);
  await workbench.open('first-light.sseq');
  await workbench.command('Developer: Show Running Extensions');
  const row = workbench.page.locator('.runtime-extensions-editor .monaco-list-row', { hasText: 'Bytescore' });
  return Number(/(\d+)ms/.exec(await row.locator('.activation-time').textContent())[1]);
}

export async function benchEditor(byFormat) {
  const loose = [...byFormat.values()]
    .flat()
    .filter(({ title, file }) => title === path.basename(file) && /\.s?seq$/i.test(file));
  const named = (one, stem) => ({ ...one, name: stem + path.extname(one.file) });
  const big = named(largest(loose), 'a-largest');
  const bySize = loose.toSorted((a, b) => a.song.bytes.length - b.song.bytes.length);
  const typical = named(bySize[bySize.length >> 1], 'a-median');
  const long = named(
    most(loose, ({ performance }) => -Math.abs(performance.seconds - 300)),
    'a-long',
  );
  const files = {
    ...Object.fromEntries([typical, big, long].map(({ name, file }) => [name, bytesOf(file)])),
    'a-huge.sseq': hundredThousandCommands(),
    'a-big.sdat': bigSdat(),
  };
  packageExtension();
  for (const [host, start] of Object.entries(HOSTS)) {
    const workbench = await start({ vsix: VSIX, files });
    try {
      await listenToSpeakers(workbench);
      await workbench.page.addInitScript(stampTimes);
      await workbench.open('first-light.sseq');
      for (const one of [typical, big]) await benchSong(workbench, host, one);
      await benchResponse(workbench, host, long);
      if (start !== startWorkbench) continue;
      await benchFrames(workbench);
      report(
        'Activation, as the workbench reports it',
        await medianOf(() => timeActivation(workbench)),
        'ms',
        { atMost: 50 },
      );
    } finally {
      await workbench.stop();
    }
  }
}
