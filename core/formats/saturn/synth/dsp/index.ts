import type { EffectProgram } from '../../bank/effect-program';
import { compile } from './compile';
import { RING_WORDS, sharedMemory } from './memory';

const PACKED_ZERO = 0x6000;
/** The driver leaves this many words of plain zeros after the ring. */
const ZERO_WORDS = 32;

/** Holds the state of a DSP while another has the shared memory. */
interface Shelf {
  state?: Uint16Array;
}

let tenant: Shelf | undefined;

/** The SCSP's DSP with a program freshly loaded, sample for sample. */
export class Dsp {
  private readonly shelf: Shelf = {};
  private readonly steps: (count: number) => void;

  constructor(private readonly program: EffectProgram) {
    this.steps = compile(program);
  }

  /** Goes from the shared memory's inputs, of 20 bits, to its outputs, of 16. Only the program's own outputs are written. */
  run(count: number): void {
    if (tenant !== this.shelf) this.moveIn();
    this.steps(count);
  }

  private moveIn(): void {
    const { state } = sharedMemory();
    const { ringWords } = this.program;
    if (tenant) (tenant.state ??= new Uint16Array(state.length)).set(state);
    tenant = this.shelf;
    if (tenant.state) state.set(tenant.state);
    else
      state
        .fill(PACKED_ZERO)
        .fill(0, ringWords, ringWords + ZERO_WORDS)
        .fill(0, RING_WORDS);
  }
}
