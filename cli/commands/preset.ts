import { Option, type Command } from 'commander';
import { addSoundOptions } from '../options.ts';

const PRESET = "a preset's name, or its file (.json or .vstpreset)";

const collect = (text: string, all: string[] = []): string[] => [...all, text];

/** The options of every command that makes a preset. */
const storing = (command: Command): Command =>
  command
    .option('-o, --output <file>', 'write a JSON file, or - for standard output (default: save among your presets)')
    .option('--author <text>', 'who made it')
    .option('--notes <text>', 'what its users should know')
    .option('-f, --force', 'replace a file or a preset that exists');

/** The options of the commands that start from a loudspeaker. */
const deriving = (command: Command): Command =>
  storing(command)
    .option('--cutoff <hz>', 'the cutoff, in place of the one that is found')
    .option('--spacing <length>', 'between a stereo pair, such as 18cm; with --distance, sets up the widening')
    .option('--distance <length>', 'from the listener to the point between the pair, such as 0.5m')
    .option('-s, --set <id=value>', 'change one parameter; may be repeated', collect);

function registerReading(preset: Command): void {
  const reading = (): Promise<typeof import('../preset/inspect.ts')> => import('../preset/inspect.ts');
  preset
    .command('list')
    .description('list the factory presets and your own')
    .option('--json', 'print JSON')
    .action(async (options) => (await reading()).list(options));
  preset
    .command('show')
    .description('describe a preset')
    .argument('<preset>', PRESET)
    .option('--json', "print the preset's JSON")
    .action(async (name, options) => (await reading()).show(name, options));
  preset
    .command('check')
    .description('name each fault in some presets; the exit code is 1 if there is any')
    .argument('<preset...>', PRESET)
    .action(async (names) => (await reading()).check(names));
  preset
    .command('diff')
    .description('show where two presets differ')
    .argument('<a>', PRESET)
    .argument('<b>', 'another')
    .action(async (a, b) => (await reading()).diff(a, b));
  preset
    .command('export')
    .description('write a preset for a host or a chat, or its correction for an equaliser or a convolver')
    .argument('<preset>', PRESET)
    .option('-o, --output <file>', 'the file to write (default: standard output)')
    .option(
      '--format <format>',
      "vstpreset, pipewire, text or json; or the correction's fixed filters as apo (an Equalizer APO list, with biquads), wav or irs (a mono or stereo impulse response) (default: by the output's extension, or else text)",
    )
    .option('--rate <hz>', 'the sample rate for apo, wav and irs (default: 48000)')
    .option('-f, --force', 'replace a file that exists')
    .action(async (name, options) => (await import('../preset/export.ts')).exportPreset(name, options));
}

function registerMaking(preset: Command): void {
  const making = (): Promise<typeof import('../preset/make.ts')> => import('../preset/make.ts');
  storing(addSoundOptions(preset.command('save')))
    .description('save a preset, with changes, under a new name')
    .argument('<name>', 'the new name')
    .action(async (name, options) => (await making()).save(name, options));
  deriving(preset.command('import'))
    .description(
      "make a preset from a loudspeaker's measurement, recordings of the sweep or a tuning, or read one that was exported",
    )
    .argument(
      '<source...>',
      'a measurement (REW, FRD, ZMA, ARTA, Klippel, DATS, CSV, .xlsx), an impulse response, recordings of the sweep (several are averaged), a tuning (Equalizer APO, REW, AutoEq, EasyEffects), a preset, its line of text, or -',
    )
    .option('--name <text>', "the preset's name (default: the file's)")
    .option('--column <name|number>', 'the column that holds the levels, counted from 1; or the channel, left or right')
    .option('--sheet <name|number>', "the workbook's sheet (default: the first that can be used)")
    .addOption(
      new Option('--kind <kind>', 'what the file holds, if it does not say; a correction is a tuning').choices([
        'response',
        'impedance',
        'tuning',
        'correction',
      ]),
    )
    .option('--calibration <file>', "the microphone's calibration, for a recording (miniDSP, Dayton Audio, REW)")
    .option('--onto <preset>', 'put a tuning onto this preset, which keeps its loudspeaker and other modules')
    .option('--with <file>', 'a file that the tuning names, if it is not beside it; may be repeated', collect)
    .action(async (sources, options) => (await import('../preset/import.ts')).importPreset(sources, options));
  deriving(preset.command('box'))
    .description("make a preset from a driver's Thiele/Small figures and the volume of its closed box")
    .argument('<name>', "the preset's name")
    .requiredOption('--fs <hz>', 'the resonance in free air')
    .requiredOption('--qts <q>', 'the total Q')
    .option('--qes <q>', 'the electrical Q')
    .option('--vas <litres>', 'the equivalent volume')
    .option('--volume <litres>', 'the volume of the box; without it, --fs and --qts are those in the box')
    .option('--re <ohms>', "the voice coil's resistance")
    .option('--sd <cm2>', "the cone's area")
    .option('--xmax <mm>', "the cone's rated travel, one way")
    .option('--volts <volts>', "the amplifier's RMS voltage for a full-scale sine")
    .option('--source <text>', 'where the figures came from')
    .action(async (name, options) => (await making()).box(name, options));
}

export function register(program: Command): void {
  const preset = program.command('preset').description('list, compare, make and share presets');
  registerReading(preset);
  registerMaking(preset);
}
