import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../codecs/errors.ts';
import { describeError } from '../codecs/node/errors.ts';
import { writeAudio } from '../codecs/node/write.ts';
import { writeWhole } from '../presets/files.ts';
import { MIN_PASSAGE_SECONDS, type NewTest, type NextPair, type TestInfo, type TestList } from '../protocol/studio.ts';
import { isSameTest, mergeResults } from './listening/merge.ts';
import * as results from './listening/results.ts';
import { newListener } from './listening/trials.ts';
import { matchedVersions, type Clip } from './listening/versions.ts';
import { readClip, type Tracks } from './tracks.ts';

type Results = results.Results;

const describe = (id: string, test: Results): TestInfo => ({
  id,
  title: test.title,
  tracks: test.tracks.map(({ name }) => name),
  presets: test.presets.map(({ name }) => name),
  pairs: results.allPairs(test).length,
  listeners: test.listeners.map((listener) => ({
    id: listener.id,
    name: listener.name,
    answered: results.answeredCount(listener),
  })),
});

function listenerOf(test: Results, id: string): results.Listener {
  const listener = test.listeners.find((each) => each.id === id);
  if (!listener) throw new UserError('that listener is no longer in the test');
  return listener;
}

/** The listening tests in a folder, a file each. The files are the only state, so every answer outlives the studio. */
export class Tests {
  private readonly folder: string;
  private readonly tracks: Tracks;
  /** The versions of each track of the test that was last played. */
  private played: { key: string; versions: Promise<Clip[][]> } | undefined;

  constructor(folder: string, tracks: Tracks) {
    this.folder = folder;
    this.tracks = tracks;
  }

  list(): TestList {
    const faults: string[] = [];
    const tests = this.ids().flatMap((id) => {
      try {
        return describe(id, this.read(id));
      } catch (error) {
        faults.push(describeError(error));
        return [];
      }
    });
    return { folder: this.folder, tests, faults };
  }

  read(id: string): Results {
    if (!this.ids().includes(id)) throw new UserError('that test is no longer in the folder');
    return results.readResults(join(this.folder, id));
  }

  async create({ title, passages, presets }: NewTest): Promise<TestInfo> {
    const tracks = passages.map(({ track, startSeconds, seconds }) => {
      const info = this.tracks.find(track);
      if (!info) throw new UserError('the studio no longer has one of those tracks');
      const left = Math.min(seconds, info.frames / info.rateHz - startSeconds);
      if (left < MIN_PASSAGE_SECONDS)
        throw new UserError(`the passage of ${info.name} is shorter than ${MIN_PASSAGE_SECONDS} s`);
      return { name: info.name, sha256: track, startSeconds, seconds: left };
    });
    const { RESULTS_FORMAT: format, RESULTS_VERSION: version } = results;
    const test = results.parseResults(JSON.stringify({ format, version, title, tracks, presets, listeners: [] }));
    await this.versionsOf(test);
    return this.add(test);
  }

  /** Takes in a file that was sent: it joins the test that it belongs to, if that is here. */
  receive(sent: Results): TestInfo {
    const own = this.list().tests.find(({ id }) => isSameTest(this.read(id), sent));
    return own ? this.save(own.id, mergeResults(this.read(own.id), sent)) : this.add(sent);
  }

  /** Gives the new listener's id. */
  async enrol(id: string, name: string): Promise<string> {
    await this.versionsOf(this.read(id));
    const test = this.read(id);
    if (test.listeners.some((listener) => listener.name === name))
      throw new UserError(`${name} is in this test already`);
    const listener = newListener(test, name);
    this.save(id, { ...test, listeners: [...test.listeners, listener] });
    return listener.id;
  }

  async next(id: string, listenerId: string): Promise<NextPair> {
    const test = this.read(id);
    const { trials } = listenerOf(test, listenerId);
    const place = trials.findIndex(({ preferred }) => !preferred);
    if (place < 0) return { place: trials.length, pairs: trials.length };
    const { track } = trials[place];
    const [{ rateHz, sound }] = (await this.versionsOf(test))[track];
    return { place, pairs: trials.length, track: { name: test.tracks[track].name, rateHz, channels: sound.length } };
  }

  async sound(id: string, listenerId: string, place: number, side: 'a' | 'b'): Promise<Clip> {
    const test = this.read(id);
    const trial = listenerOf(test, listenerId).trials.at(place);
    if (!trial) throw new UserError('the test has no such pair');
    return (await this.versionsOf(test))[trial.track][trial[side]];
  }

  /** The first answer is final, so that a second tab or a repeated click changes nothing. */
  answer(id: string, listenerId: string, place: number, preferred: 'a' | 'b'): void {
    const test = this.read(id);
    const trial = listenerOf(test, listenerId).trials.at(place);
    if (!trial) throw new UserError('the test has no such pair');
    trial.preferred ??= preferred;
    this.save(id, test);
  }

  private ids(): string[] {
    return existsSync(this.folder)
      ? readdirSync(this.folder)
          .filter((name) => name.endsWith('.json'))
          .sort()
      : [];
  }

  private add(test: Results): TestInfo {
    const stem = test.title
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .slice(0, 50)
      .replace(/^-|-$/g, '');
    for (let number = 1; ; number++) {
      const id = `${stem || 'listening'}-${number}.json`;
      if (!existsSync(join(this.folder, id))) return this.save(id, test);
    }
  }

  private save(id: string, test: Results): TestInfo {
    writeWhole(join(this.folder, id), results.serialiseResults(test), { overwrite: true });
    return describe(id, test);
  }

  /** All are made before the first pair plays, so that no later wait tells one preset from another. */
  private versionsOf({ tracks, presets }: Results): Promise<Clip[][]> {
    const key = JSON.stringify([tracks, presets]);
    if (this.played?.key === key) return this.played.versions;
    const make = async (): Promise<Clip[][]> => {
      const missing = tracks.filter((track) => !this.tracks.find(track.sha256) && !existsSync(this.passageFile(track)));
      if (missing.length > 0) {
        throw new UserError(
          `this test needs ${missing.map(({ name }) => name).join(', ')}. Open the very same audio in the studio first.`,
        );
      }
      const versions: Clip[][] = [];
      for (const track of tracks) versions.push(matchedVersions(await this.passage(track), presets));
      return versions;
    };
    const versions = make();
    this.played = { key, versions };
    versions.catch(() => (this.played = undefined));
    return versions;
  }

  private passageFile({ sha256, startSeconds, seconds }: results.Track): string {
    return join(this.folder, 'passages', `${sha256}-${startSeconds}-${seconds}.wav`);
  }

  /** Passages are kept beside the results, so that a test resumes without its tracks. */
  private async passage(track: results.Track): Promise<Clip> {
    const file = this.passageFile(track);
    if (existsSync(file)) return readClip(file, 0, track.seconds);
    const clip = await this.tracks.read(track.sha256, track.startSeconds, track.seconds);
    const spec = { rateHz: clip.rateHz, channels: clip.sound.length, sampleFormat: 'f32' } as const;
    mkdirSync(join(this.folder, 'passages'), { recursive: true });
    await writeAudio(file, spec, [clip.sound.map((samples) => Float64Array.from(samples))], { force: true });
    return clip;
  }
}
