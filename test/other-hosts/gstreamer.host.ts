import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { LV2_BUNDLE, rendered, userIn } from '../lv2/hosts.ts';
import { cut, differenceDb, music } from '../native/hosts.ts';
import { decode, encode } from '../support/ffmpeg.ts';
import { scratchFolders } from '../support/scratch.ts';

const LATENCY = 4800;
const home = scratchFolders()();
mkdirSync(join(home, '.lv2'));
symlinkSync(LV2_BUNDLE, join(home, '.lv2/bantam.lv2'));
const options = { cwd: home, env: userIn(home, { LV2_PATH: join(home, '.lv2') }), encoding: 'utf8', stdio: 'pipe' };

it.each([
  ['stereo', 2],
  ['mono', 1],
])('GStreamer lists the %s plugin with %i channels, and plays it as `bantam render` does', (variant, channels) => {
  const element = `urn-bantam-${variant}`;
  const listed = execFileSync('gst-inspect-1.0', [element], options);
  expect(listed.match(/(?<=channels: ).*/g)).toEqual([`${channels}`, `${channels}`]);

  const sound = music(1, channels);
  encode(join(home, 'in.wav'), sound);
  const pipeline = `filesrc location=in.wav ! wavparse ! audioconvert ! ${element} bass-gain=3 treble-on=true
    ! audioconvert ! audio/x-raw,format=F32LE ! wavenc ! filesink location=out.wav`;
  execFileSync('gst-launch-1.0', pipeline.split(/\s+/), options);
  const wanted = rendered(home, sound, 'default', '--set', 'bass.gain=3', '--set', 'treble.on=true');
  const output = decode(join(home, 'out.wav'), { channels });
  expect(differenceDb(cut(output, LATENCY), cut(wanted, 0, -LATENCY))).toBeLessThan(-120);
});
