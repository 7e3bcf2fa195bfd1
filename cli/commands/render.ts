import type { Command } from 'commander';
import { addChannelOptions, addSoundOptions, WORKER_COMMAND } from '../options.ts';
import type { RenderOptions } from '../render/plan.ts';

const EXAMPLES = `
Examples:
  bantam render mix.wav -o small.wav --set speaker.cutoff=250
  bantam render mixes/ -o masters/ --loudness -14 --format s16 --report report.html
  bantam render album/ -o masters/ --album --loudness -14
  bantam render call.wav -o wide.wav --preset flat --set treble.on=true --rate 16000`;

export function register(program: Command): void {
  const command = program
    .command('render')
    .description('process audio files')
    .argument('<input...>', 'audio or video files, or folders of them; - is standard input')
    .requiredOption(
      '-o, --output <path>',
      'a .wav, .aiff or .flac file; a folder for several inputs; - is standard output',
    );
  addChannelOptions(addSoundOptions(command))
    .option('--format <format>', "s16, s24 or f32; also s8, s32 or f64 (default: the source's)")
    .option('--type <type>', "wav, aiff or flac, for a folder or a pipe (default: the source's in a folder, else wav)")
    .option('--rate <Hz>', 'resample before processing, to 8000 to 384000 Hz')
    .option('--loudness <LUFS>', 'bring the integrated loudness to this, with the limiter holding its ceiling')
    .option('--album', 'treat the files as one programme: gapless joins, and one gain for --loudness')
    .option('--report <file.html>', 'write a page with spectra, loudness and excursion before and after')
    .option('-j, --jobs <count>', 'how many files to process at once (default: one for each core)')
    .option('-f, --force', 'replace outputs that exist')
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', EXAMPLES)
    .action(async (inputs: string[], options: RenderOptions) =>
      (await import('../render/render.ts')).render(inputs, options),
    );
  program.command(WORKER_COMMAND, { hidden: true }).action(async () => (await import('../render/pool.ts')).serveJobs());
}
