// Options that several commands share. They are parsed in settings.ts, to keep this file quick to load.
import type { Command } from 'commander';

export interface SoundOptions {
  preset?: string;
  set?: string[];
  spacing?: string;
  distance?: string;
}

export const addSoundOptions = (command: Command): Command =>
  command
    .option('-p, --preset <name|file>', 'a preset by name, or a preset file (default: "default")')
    .option(
      '-s, --set <id=value>',
      'change one parameter; may be repeated (see "bantam params")',
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option('--spacing <length>', 'between the loudspeakers, such as 18cm or 7in; needs --distance')
    .option('--distance <length>', 'from the listener to the point between them, such as 0.5m; sets speaker.angle');

export interface ChannelOptions {
  channels?: string;
  dualMono?: boolean;
}

export const addChannelOptions = (command: Command): Command =>
  command
    .option('--channels <mono|stereo>', 'mix the source to this first; 5.1 is mixed down by ITU-R BS.775')
    .option('--dual-mono', 'meter mono as if it played from two loudspeakers, which reads 3 LU louder');

/** The hidden command by which a render starts its worker processes. */
export const WORKER_COMMAND = 'render-worker';
