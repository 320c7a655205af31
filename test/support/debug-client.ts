import { DebugClient } from '@vscode/debugadapter-testsupport';
import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';
import { looseSong } from '../../core/model/song';
import { analyse } from '../../core/song/analysis/analyse';
import { textLines } from '../../core/song/debug/line-map';
import { Adapter } from '../../extension/debug/adapter';
import { assemble } from './songs';

const PATH = '/song.smft';

/** Stands in for the editor: it holds assembly text, and plays only when it is told to. */
class TextDebuggee {
  views = [];
  isReleased = false;

  constructor(text) {
    this.load(text);
  }

  load(text, writes = this.program?.song.writes) {
    const { format, bytes, lineOffsets } = assemble(text);
    const song = { ...looseSong(format, bytes), silent: true, writes };
    const analysis = analyse(song);
    const source = { name: 'song.smft', path: PATH };
    this.text = text;
    this.program = { song, analysis, source, isText: true, lines: textLines(analysis.listing, lineOffsets) };
    this.listener?.changed();
  }

  get view() {
    return this.views.at(-1);
  }

  hear(seconds = this.view.until) {
    this.listener.transport({ type: 'heard', run: this.view.run, seconds });
  }

  isSource = (path) => path === PATH;
  setWrites = async (writes) => this.load(this.text, writes);
  show = (view) => this.views.push(view);
  release = () => (this.isReleased = true);
}

/** The protocol's own test client, joined to an adapter in this process. */
class SongClient extends DebugClient {
  events = [];

  constructor(text) {
    super('node', '', 'bytescore');
    this.page = new TextDebuggee(text);
    const fromAdapter = new PassThrough();
    const send = (message) => {
      const json = JSON.stringify(message);
      if (message.type === 'event') this.events.push(JSON.parse(json));
      fromAdapter.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
    };
    const adapter = new Adapter({ send, open: async () => this.page, explain: (error) => error.message });
    const write = (framed) => adapter.handleMessage(JSON.parse(framed.slice(framed.indexOf('{'))));
    this.connect(fromAdapter, { write });
    onTestFinished(() => adapter.dispose());
  }

  async ask(command, args = {}) {
    return (await this.send(command, args)).body;
  }

  bodiesOf(name) {
    return this.events.filter(({ event }) => event === name).map(({ body }) => body);
  }

  get stop() {
    return this.bodiesOf('stopped').at(-1);
  }

  get output() {
    return this.bodiesOf('output').map(({ output }) => output.trim());
  }

  /** Each is `{ at: 'part of its line', …terms }`. */
  async breakAt(...wanted) {
    const lines = this.page.text.split('\n');
    const breakpoints = wanted.map(({ at, ...terms }) => ({
      line: lines.findIndex((line) => line.includes(at)) + 1,
      ...terms,
    }));
    return (await this.ask('setBreakpoints', { source: { path: PATH }, breakpoints })).breakpoints;
  }

  async frames(threadId = this.stop.threadId) {
    return (await this.ask('stackTrace', { threadId })).stackFrames;
  }

  /** The text of the line that it stands on. */
  async line() {
    return this.page.text.split('\n')[(await this.frames())[0].line - 1].trim();
  }

  /** Makes a request of the thread that is stopped, lets any sound play out, and gives the line reached. */
  async go(command) {
    await this.ask(command, { threadId: this.stop?.threadId });
    while (this.page.view.mode === 'running') this.page.hear();
    return this.line();
  }

  async value(expression, context = 'watch') {
    return (await this.ask('evaluate', { expression, context })).result;
  }

  async scope(name) {
    const { scopes } = await this.ask('scopes', { frameId: (await this.frames())[0].id });
    const { variablesReference } = scopes.find((scope) => scope.name === name);
    const { variables } = await this.ask('variables', { variablesReference });
    return { variablesReference, ...Object.fromEntries(variables.map((each) => [each.name, each.value])) };
  }
}

/** Launches some assembly text, with breakpoints as `breakAt` takes them. */
export async function debugText(text, breakpoints = [], configuration = {}) {
  const client = new SongClient(text);
  client.capabilities = (await client.initializeRequest()).body;
  await Promise.all([client.waitForEvent('initialized'), client.launchRequest(configuration)]);
  client.breakpoints = await client.breakAt(...breakpoints);
  await client.configurationDoneRequest();
  return client;
}
