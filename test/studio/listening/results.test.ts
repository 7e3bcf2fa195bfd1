import iconv from 'iconv-lite';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mergeResults } from '../../../studio/listening/merge.ts';
import { allPairs, pairKey, parseResults, serialiseResults } from '../../../studio/listening/results.ts';
import { scoresOf } from '../../../studio/listening/scores.ts';
import { newListener } from '../../../studio/listening/trials.ts';
import { bantam, bantamOk } from '../../cli/bantam.ts';
import { scratchFolders } from '../../support/scratch.ts';
import { table3 } from './table-3.ts';

const newFolder = scratchFolders();
const whole = table3();
const only = (from, to) => ({ ...whole, listeners: whole.listeners.slice(from, to) });
const totalsOf = (results) => results.listeners.map((listener) => scoresOf(results, listener).totals);
const answeredUpTo = (count, [listener] = whole.listeners) => ({
  ...whole,
  listeners: [
    {
      ...listener,
      trials: listener.trials.map(({ preferred, ...pair }, n) => (n < count ? { ...pair, preferred } : pair)),
    },
  ],
});

describe('the file', () => {
  test('of version 1 opens whole', () => {
    const text = readFileSync(join(import.meta.dirname, '../../fixtures/listening/version-1.json'), 'utf8');
    const results = parseResults(text);
    expect(totalsOf(results)).toEqual([
      [0, 2, 1],
      [0, 1, 0],
    ]);
    const stored = JSON.parse(text);
    const presets = stored.presets.map((preset) => ({ ...preset, version: 2 }));
    expect(JSON.parse(serialiseResults(results))).toMatchObject({ ...stored, presets });
  });

  test('reads the same with a byte-order mark, in UTF-16 and with CRLF, and keeps unknown fields', () => {
    const text = serialiseResults({ ...whole, room: 'Studio 2' });
    for (const bytes of [
      Buffer.from(`\ufeff${text}`),
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ]) {
      expect(parseResults(bytes)).toEqual({ ...whole, room: 'Studio 2' });
    }
  });

  test('in a code page is refused, and not garbled', () => {
    const text = serialiseResults({ ...whole, title: 'Слепой тест' });
    expect(() => parseResults(iconv.encode(text, 'win1251'))).toThrow(/Line \d+ .*save it as UTF-8/);
  });

  test.each([
    [{ version: 2 }, /newer Bantam.*version 2/],
    [{ format: undefined }, /not the file of a listening test/],
    [{ presets: whole.presets.slice(0, 1) }, /presets is a list of 1: it takes a list of 2 to 6 presets/],
    [{ title: undefined }, /title is missing: it takes text/],
    [{ presets: whole.presets.with(1, { version: 1 }) }, /presets\[1\]: parameters is missing/],
    [{ presets: [...whole.presets.slice(1), whole.presets[1]] }, /Two presets are named "Linear boost"/],
    [{ tracks: [...whole.tracks.slice(1), whole.tracks[1]] }, /passage stands twice/],
    [
      { listeners: [{ id: 'x', name: 'X', trials: whole.listeners[0].trials.slice(1) }] },
      /trials of "X" are not every pair/,
    ],
    [
      { listeners: [{ id: 'x', name: 'X', trials: [{ track: 0, a: 0, b: 1, preferred: 'c' }] }] },
      /listeners\[0\].trials\[0\].preferred/,
    ],
  ])('is refused with the cause: %#', (change, message) => {
    expect(() => parseResults(JSON.stringify({ ...whole, ...change }))).toThrow(message);
  });
});

test('a listener gets every pair once, in an order and on sides of their own', () => {
  const listeners = Array.from({ length: 200 }, () => newListener(whole, 'X'));
  for (const { trials } of listeners) expect(trials.map(pairKey).sort()).toEqual(allPairs(whole).map(pairKey).sort());
  expect(new Set(listeners.map(({ trials }) => String(trials.map(pairKey)))).size).toBe(200);
  const swapped = listeners.flatMap(({ trials }) => trials).filter(({ a, b }) => a > b).length;
  expect(Math.abs(swapped / 4800 - 0.5)).toBeLessThan(0.05);
});

describe('merging', () => {
  test('counts a listener once, and keeps all their answers', () => {
    expect(mergeResults(only(0, 9), only(5, 15))).toEqual(whole);
    expect(mergeResults(answeredUpTo(3), answeredUpTo(10))).toEqual(answeredUpTo(10));
    expect(mergeResults(answeredUpTo(10), answeredUpTo(3))).toEqual(answeredUpTo(10));
  });

  test('follows tracks and presets that stand in another order', () => {
    const turn = ({ track, a, b, preferred }) => ({ track: 3 - track, a: 3 - a, b: 3 - b, preferred });
    const listeners = whole.listeners.slice(1).map((listener) => ({ ...listener, trials: listener.trials.map(turn) }));
    expect(
      mergeResults(only(0, 1), {
        ...whole,
        tracks: whole.tracks.toReversed(),
        presets: whole.presets.toReversed(),
        listeners,
      }),
    ).toEqual(whole);
  });

  test('refuses another test, and answers that contradict each other', () => {
    const presets = whole.presets.with(2, { ...whole.presets[2], parameters: { 'bass.gain': 9 } });
    expect(() => mergeResults(whole, { ...whole, presets })).toThrow(/another test: "Rectifier"/);
    expect(() => mergeResults(whole, { ...whole, listeners: [{ ...whole.listeners[2], id: 'A' }] })).toThrow(
      /"A" has different answers/,
    );
  });
});

describe('bantam listening', () => {
  function folderWith(files) {
    const cwd = newFolder();
    for (const [name, results] of Object.entries(files)) writeFileSync(join(cwd, name), serialiseResults(results));
    return { cwd, read: (name) => readFileSync(join(cwd, name), 'utf8') };
  }

  test('merges files, and reports on them in one page that loads nothing', async () => {
    const { cwd, read } = folderWith({ 'a.json': only(0, 8), 'b.json': only(8, 15) });
    await bantamOk(['listening', 'merge', 'a.json', 'b.json', '-o', 'all.json'], { cwd });
    expect(parseResults(read('all.json'))).toEqual(whole);
    await bantamOk(['listening', 'report', 'a.json', 'b.json'], { cwd });
    const page = read('listening-report.html');
    expect(page.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ')).toMatch(
      /Linear boost 111 62 % Rectifier 110 61 % Integrator 93 52 % Unprocessed 46 26 %/,
    );
    expect(page).toMatch(/stress 0\.0216[^]*goodness of fit 0\.92/);
    expect(page.match(/<svg/g)).toHaveLength(3);
    expect(page).not.toMatch(/<script|src=|href=|NaN/);
    expect((await bantam(['listening', 'report', 'a.json'], { cwd })).stderr).toMatch(/--force/);
  });

  test('keeps names as text, and leaves out who has not finished', async () => {
    const name = '<img src=x onerror=alert(1)>';
    const listeners = [
      ...whole.listeners.slice(1).with(0, { ...whole.listeners[1], name }),
      ...answeredUpTo(5).listeners,
    ];
    const { cwd, read } = folderWith({
      'a.json': { ...whole, title: name, presets: whole.presets.with(0, { ...whole.presets[0], name }), listeners },
    });
    await bantamOk(['listening', 'report', 'a.json'], { cwd });
    expect(read('listening-report.html')).not.toContain('<img');
    expect(read('listening-report.html')).toContain('A (5 of 24 pairs)');
  });

  test('names the file and the cause, and writes nothing', async () => {
    const { cwd } = folderWith({
      'begun.json': answeredUpTo(5),
      'other.json': { ...only(0, 0), tracks: whole.tracks.slice(1) },
    });
    for (const [files, message] of [
      [['begun.json'], /nobody has finished/],
      [['begun.json', 'other.json'], /other.json cannot be joined to begun.json: it is another test: "Bad"/],
      [['gone.json'], /gone.json: there is no such file/],
    ]) {
      expect(await bantam(['listening', 'report', ...files], { cwd })).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(message),
      });
    }
    expect(existsSync(join(cwd, 'listening-report.html'))).toBe(false);
  });
});
