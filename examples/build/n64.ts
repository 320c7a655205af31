import { strToU8 } from 'fflate';
import { zipOf } from '../../core/kit/containers/zip';
import { bankMembers } from './n64-bank';

export function buildExamples(
  assembleSource: (sourceFileName: string) => Uint8Array,
): Record<string, Uint8Array> {
  return {
    'morning-ride.ootrs': zipOf({
      'Morning Ride.seq': assembleSource('morning-ride.bsasm'),
      'Morning Ride.meta': strToU8('Morning Ride\r\n0x03\r\nbgm\r\nFields\r\n'),
    }),
    'music-box.mmrs': zipOf({
      '28.zseq': assembleSource('music-box.bsasm'),
      'categories.txt': strToU8('3'),
      ...bankMembers('28'),
    }),
    'rooftop-run.m64': assembleSource('rooftop-run.bsasm'),
  };
}
