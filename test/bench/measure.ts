import { Session } from 'node:inspector/promises';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Milliseconds on the clock: the first run, and the median and the best of some more. */
export async function timeOf(work, runs = 5) {
  const times = [];
  for (let run = 0; run <= runs; run++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return { first: times[0], median: median(times.slice(1)), best: Math.min(...times) };
}

/** Bytes allocated while `work` runs, freed or not, by functions with this name and all that they call. */
export async function allocatedUnder(functionName, work) {
  const session = new Session();
  session.connect();
  await session.post('HeapProfiler.startSampling', {
    samplingInterval: 64,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  work();
  const { profile } = await session.post('HeapProfiler.stopSampling');
  session.disconnect();
  const sum = (node, isUnder) => {
    const counts = isUnder || node.callFrame.functionName === functionName;
    return node.children.reduce((total, child) => total + sum(child, counts), counts ? node.selfSize : 0);
  };
  return sum(profile.head, false);
}

/** A target is `{ atMost }` or `{ atLeast }`. */
export function report(what, value, unit, { atMost, atLeast, note = '' } = {}) {
  const target =
    atMost === undefined ? (atLeast === undefined ? '' : `at least ${atLeast}`) : `at most ${atMost}`;
  const isMiss = value > atMost || value < atLeast;
  const figure = `${value.toFixed(value < 10 ? 1 : 0)} ${unit}`;
  console.log(`${what.padEnd(76)} ${figure.padStart(12)}  ${target}${isMiss ? '  MISS' : ''}  ${note}`);
}
