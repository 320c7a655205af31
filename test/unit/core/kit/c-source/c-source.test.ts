import { describe, expect, it } from 'vitest';
import { compile } from '../../../../../core/kit/c-source/compile';
import { readDataObjects } from '../../../../../core/kit/c-source/declarations';
import { preprocess } from '../../../../../core/kit/c-source/preprocess';

/** The bytes of a text's last object, or the reason why it has none. */
function lastObject(text) {
  const object = readDataObjects(preprocess(text, new Map())).at(-1);
  return object.fault?.message ?? [...compile(object).bytes];
}

const array = (values, before = '') => lastObject(`${before}\nconst uint8_t a[] = { ${values} };`);

describe('constant expressions', () => {
  it.each([
    ["0x1f, 0X1F, 017, 0b101, B101, 5u, 6UL, 'A', 0b1'01", [31, 31, 15, 5, 5, 5, 6, 65, 5]],
    ['-4, (uint8_t)-4, ~1, !0, +3, - -3', [252, 252, 254, 1, 3, 3]],
    ['1 + 2 * 3, (1 + 2) * 3, 9 - 3 - 2, 1 << 2 + 1, 6 & 3 | 8, 5 ^ 1', [7, 9, 4, 8, 10, 4]],
    ['-7 / 2, -7 % 2, 7 / 2 * 2, (int)(7 / 2.0 * 2), 63 * .5f', [253, 255, 6, 7, 31]],
    ['1 < 2 ? 10 : 20, 0 ? 1 / 0 : 3, 0 && 1 / 0, 1 || 1 / 0, 2 >= 2 == 1', [10, 3, 0, 1, 1]],
    ['(int8_t)200 / 2, uint8_t(300) / 2, static_cast<unsigned char>(-2) / 2', [228, 22, 127]],
    ['sizeof(int), sizeof(long), sizeof(char *), sizeof(unsigned long long)', [2, 4, 2, 8]],
  ])('%s', (values, bytes) => {
    expect(array(values)).toEqual(bytes);
  });

  it('knows constants and enums', () => {
    const before =
      'static const int8_t LOW = 0xFE; constexpr byte TWO{2}; enum Part : uint8_t { A, B = 5, C };';
    expect(array('LOW / TWO, A, C', before)).toEqual([255, 0, 6]);
  });
});

describe('the preprocessor', () => {
  it.each([
    ['#define SCALE(v) ((v) * 3 / 2 < 63 ? (v) * 3 / 2 : 63)', 'SCALE(10), SCALE(SCALE(40))', [15, 63]],
    [
      '#define PAIR 1, \\  \r\n 2\n#define CALL(f, x) f(x)\n#define TWICE(x) x, x',
      'CALL(TWICE, 7), PAIR',
      [7, 7, 1, 2],
    ],
    [
      '#define N_C 3\n#define N(x) N_##x\n#define JOIN(a, b) a##b',
      'N(C), JOIN(1, 2), JOIN(, 4), JOIN(5, )',
      [3, 12, 4, 5],
    ],
    [
      '#define L(a, ...) a, ##__VA_ARGS__\n#define M(rest...) rest\n#define Z() 0',
      'L(1, 2, 3), M(4, 5), Z()',
      [1, 2, 3, 4, 5, 0],
    ],
    ['#define X (2)\n#undef X\n#define X 3', 'X', [3]],
    ['const int X = 1;\n#define X X + 1', 'X', [2]],
    ['#define V 2', '\n#if V == 1\n1\n#elif defined(V) && !defined W\n2\n#else\n3\n#endif\n', [2]],
    ['', "\n#if 0\n#if 1\ndon't\n#else\n1\n#endif\n#else\n2\n#endif\n", [2]],
    [
      '#ifndef GUARD\n#include <a/b.h>\n#pragma once',
      '1, /* 2, \n */ 3, // 4, \\\n 5,\n 6 // é\n',
      [1, 3, 6],
    ],
  ])('%j', (before, values, bytes) => {
    expect(array(values, before)).toEqual(bytes);
  });

  it('refuses macros that multiply or nest without end', () => {
    const doubling = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n}, M${n}`).join('\n');
    expect(() => array('M40', doubling)).toThrow(/limit of 2000000 tokens/);
    const pasting = `#define J(a) a##a\n#define D(a) J(a)`;
    expect(() => array(`${'D('.repeat(40)}x${')'.repeat(40)}`, pasting)).toThrow(/limit of 2000000 tokens/);
    expect(() => array(`${'F('.repeat(500)}1${')'.repeat(500)}`, '#define F(x) x')).toThrow(
      /nested more than/,
    );
  });
});

describe('declarations', () => {
  it.each([
    ['unsigned char a[5] = { 1, [3] = 4 };', [1, 0, 0, 4, 0]],
    ['uint16_t a[] = { 0x1234, -2 };', [0x34, 0x12, 0xfe, 0xff]],
    ['byte a[][2] = { { 1 }, 2, 3, { 4, 5 } };', [1, 0, 2, 3, 4, 5]],
    ['namespace Music { void play() { static UNKNOWN u8 a[] ALIGNED { 1, 2 }; } }', [1, 2]],
    ['const byte x[] = { 1, 2, 3 }, a[] = { sizeof x, sizeof(x) / sizeof(*x) };', [3, 3]],
    ['typedef struct { byte a; uint16_t b[2]; } T; const T t = { 1, { 2, 3 } };', [1, 2, 0, 3, 0]],
    [
      'struct s { byte a, b[2], c; } t = { .c = offsetof(struct s, c), a: sizeof(((struct s *)0)->b) };',
      [2, 0, 0, 3],
    ],
    ['class A { int f() { return "};"[0]; } }; int (*g)(void); char *p[] = { "x" }; byte a[] = { 1 };', [1]],
  ])('%s', (text, bytes) => {
    expect(lastObject(text)).toEqual(bytes);
  });

  it.each([
    ['byte a[] = { 1 2 };', 'Expected "," or "}" before "2".'],
    ['byte a[] = { 1, 2', 'Expected "," or "}" before the end.'],
    ['byte a[] = { 1, LOUD };', '"LOUD" is not defined in this file, and others are not read.'],
    ['byte a[1] = { 1, 2 };', 'There are more values than the 1 that are declared.'],
    ['byte a[] = { 1 / 0 };', 'This is not a constant, or it divides by zero.'],
    ['byte a[] = { 09 };', '"09" is not a number.'],
    ['#define F(x) x\nbyte a[] = { F(1, 2) };', '"F" takes 1 argument, not 2.'],
    ['#define F(x) x\nbyte a[] = { F(1, };', 'The bracket after "F" is never closed.'],
    ['byte p[] = { ? }; struct s { byte a[sizeof(p)]; } t = { 1 };', 'Expected a value before "?".'],
    [`byte a[] = { ${'('.repeat(200)} };`, 'This is nested more than 100 deep.'],
  ])('gives the reason for %s', (text, reason) => {
    expect(lastObject(text)).toBe(reason);
  });

  it('reads on after a faulty array', () => {
    expect(array('7', 'byte broken[] = { 1, , };')).toEqual([7]);
  });
});
