// C's operators, which assembly text has too.

type Operation = (left: number, right: number) => number;

/** From the loosest binding to the tightest. */
const LEVELS: readonly Record<string, Operation>[] = [
  { '||': (a, b) => Number(a !== 0 || b !== 0) },
  { '&&': (a, b) => Number(a !== 0 && b !== 0) },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => Number(a === b), '!=': (a, b) => Number(a !== b) },
  {
    '<': (a, b) => Number(a < b),
    '>': (a, b) => Number(a > b),
    '<=': (a, b) => Number(a <= b),
    '>=': (a, b) => Number(a >= b),
  },
  { '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => (b === 0 ? NaN : a / b), '%': (a, b) => a % b },
];
export const BINARY = new Map(
  LEVELS.flatMap((operations, level) =>
    Object.entries(operations).map(([mark, apply]) => [mark, { level, apply }] as const),
  ),
);
export const ARITHMETIC_LEVEL = LEVELS.findIndex((operations) => '+' in operations);
export const UNARY = new Map<string, (value: number) => number>([
  ['+', (value) => value],
  ['-', (value) => -value],
  ['~', (value) => ~value],
  ['!', (value) => Number(value === 0)],
]);
