/** Runs in every frame: gives whatever is connected to the speakers an analyser as well. */
function tapSpeakers() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      globalThis.speakerTap = new AnalyserNode(this.context, { fftSize: 8192 });
      connect.call(this, globalThis.speakerTap);
    }
    return connect.call(this, target, ...rest);
  };
}

/** Call before any editor is opened. */
export function listenToSpeakers(workbench) {
  return workbench.page.addInitScript(tapSpeakers);
}

/** Reads and works our editor's page. */
export class EditorPage {
  constructor(view) {
    this.view = view;
    this.list = view.getByRole('listbox', { name: 'Commands' });
    this.selectedRows = this.list.locator('[aria-selected=true]');
    this.selectedBytes = view.locator('.hex .byte.selected');
    this.hover = view.getByRole('tooltip');
    this.roll = view.locator('.roll-surface');
    this.draft = view.locator('input.draft');
    this.summary = view.locator('.status-bar .summary');
  }

  button(name) {
    return this.view.getByRole('button', { name, exact: true });
  }

  evaluate(script, argument) {
    return this.view.locator('body').evaluate(script, argument);
  }

  /** The loudest of the latest samples sent to the speakers; 0 while the audio context is not running. */
  peak() {
    return this.evaluate(() => {
      const tap = globalThis.speakerTap;
      if (tap?.context.state !== 'running') return 0;
      const samples = new Float32Array(tap.fftSize);
      tap.getFloatTimeDomainData(samples);
      return Math.max(...samples.map(Math.abs));
    });
  }

  audioState() {
    return this.evaluate(() => globalThis.speakerTap?.context.state);
  }

  async seconds(part = '.elapsed') {
    const [, minutes, seconds] = /(\d+):([\d.]+)/.exec(await this.view.locator(part).textContent());
    return 60 * minutes + Number(seconds);
  }

  /** Gives a handle on the loudest sample from now on, and on how many pixels the playhead has moved to the right. */
  watchPlaying() {
    return this.view.locator('body').evaluateHandle((body) => {
      const seen = { peak: 0, advance: 0 };
      let leftmost = Infinity;
      seen.timer = setInterval(() => {
        const tap = globalThis.speakerTap;
        const playhead = body.querySelector('.playhead');
        if (tap?.context.state !== 'running' || !playhead) return;
        const samples = new Float32Array(tap.fftSize);
        tap.getFloatTimeDomainData(samples);
        seen.peak = Math.max(seen.peak, ...samples.map(Math.abs));
        const { left } = playhead.getBoundingClientRect();
        leftmost = Math.min(leftmost, left);
        seen.advance = Math.max(seen.advance, left - leftmost);
      }, 50);
      return seen;
    });
  }

  playheadX() {
    return this.view.locator('.playhead').evaluate((line) => line.getBoundingClientRect().left);
  }

  /**
   * The middle of each run of columns in which the roll has drawn notes, or marks of the selection. It reads the
   * pixels, so it suits songs whose notes do not overlap in time.
   */
  noteSpots(layer = 'notes') {
    const canvas = this.view.locator('.roll canvas').nth(layer === 'notes' ? 0 : 1);
    return canvas.evaluate((element) => {
      const [left, top, bottom] = [46, 24, element.height - 60];
      const { data, width } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
      const isColoured = (x, y) => {
        const [red, green, blue, alpha] = data.subarray(4 * (y * width + x));
        return alpha > 190 && Math.max(red, green, blue) - Math.min(red, green, blue) > 60;
      };
      const runs = [];
      for (let x = left; x < width; x++) {
        const rows = Array.from({ length: bottom - top }, (_, y) => top + y).filter((y) => isColoured(x, y));
        // A coloured line from top to bottom is an end of the loop.
        if (rows.length === 0 || rows.length > (bottom - top) / 2) continue;
        const last = runs.at(-1);
        if (last?.end >= x - 30 && Math.abs(last.y - rows[0]) < 12) last.end = x;
        else runs.push({ start: x, end: x, y: rows[0] });
      }
      return runs.map(({ start, end, y }) => ({ x: (start + end) / 2, y: y + 1 }));
    });
  }

  /** Selects the row at an offset, and leaves the focus in the list. */
  async goTo(offset) {
    const box = this.view.getByRole('textbox', { name: 'Go to an offset or label' });
    await box.fill(typeof offset === 'number' ? offset.toString(16) : offset);
    await box.press('Enter');
    if (typeof offset === 'number')
      await this.list.locator(`[aria-selected=true][data-offset="${offset}"]`).waitFor();
  }

  row(offset) {
    return this.list.locator(`[data-offset="${offset}"]`);
  }

  byte(offset) {
    return this.view.locator(`.hex [data-byte="${offset}"]`);
  }

  /** Replaces the selected command. */
  async type(statement) {
    await this.list.press('Enter');
    await this.draft.fill(statement);
    await this.draft.press('Enter');
  }
}
