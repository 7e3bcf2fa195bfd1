import { UserError } from '../../../codecs/errors.ts';
import type { Sound } from '../../../codecs/types.ts';
import { dbToGain } from '../../../dsp/blocks/block.ts';
import { Chain } from '../../../dsp/chain/chain.ts';
import { auditionIds } from '../advice.ts';
import type { Job, Loudness, Result } from '../job.ts';
import { processAligned, type Blocks } from '../process.ts';
import { Programme } from '../programme.ts';
import { writeTracks } from '../write.ts';
import { Normaliser } from './normaliser.ts';
import { MAX_GAIN_DB, MIN_GAIN_DB } from './search.ts';

/** What `output.gain` must have left, to make up for the limiter. */
const SPARE_DB = 6;
/** Where part of the gain comes before the chain, this much is left to `output.gain`. */
const LEFT_DB = 12;
/** The progress bar's share for reading, and that for the first pass over the limiter. */
const [READING, LIMITING] = [0.6, 0.3];

async function* amplified(blocks: AsyncIterable<Sound>, gainDb: number): AsyncGenerator<Sound> {
  const gain = dbToGain(gainDb);
  for await (const block of blocks)
    yield gainDb === 0 ? block : block.map((samples) => samples.map((sample) => gain * sample));
}

/** Renders a programme at one gain that gives it the target's loudness. Its files may be read more than once. */
export async function renderToLoudness(
  jobs: readonly Job[],
  targetLufs: number,
  onProgress: (share: number) => void,
  onResult: (result: Result) => void,
  inputGainDb = 0,
): Promise<void> {
  const [{ settings, dualMono }] = jobs;
  const subject = jobs.length > 1 ? 'the album' : 'it';
  // An audition plays at the master's gain. A solo is brought to the target itself.
  const auditions = auditionIds(settings).filter((id) => !id.endsWith('.listen'));
  const parameters = Object.fromEntries(Object.entries(settings.parameters).filter(([id]) => !auditions.includes(id)));
  const sourceOf = (programme: Programme): Blocks =>
    amplified(
      programme.blocks((share) => onProgress(READING * share)),
      inputGainDb,
    );

  async function write(programme: Programme, rendered: Blocks, loudness: Loudness): Promise<void> {
    for await (const result of writeTracks(jobs, programme, rendered, true)) onResult({ ...result, loudness });
  }

  function writeAudition(loudness: Loudness): Promise<void> {
    const heard = { ...settings, parameters: { ...settings.parameters, 'output.gain': loudness.gainDb } };
    return Programme.open(jobs, (programme) =>
      write(
        programme,
        processAligned(new Chain(programme.format, heard, { fixed: true }), sourceOf(programme)),
        loudness,
      ),
    );
  }

  const lackingDb = await Programme.open(jobs, async (programme) => {
    const normaliser = new Normaliser(programme.format, { ...settings, parameters }, dualMono);
    try {
      const neededDb = targetLufs - (await normaliser.take(sourceOf(programme)));
      if (neededDb === Infinity) throw new UserError(`${subject} has no loudness to adjust: it is silent`);
      if (inputGainDb === 0 && neededDb > MAX_GAIN_DB - SPARE_DB) return neededDb - LEFT_DB;
      if (inputGainDb === 0 && neededDb < MIN_GAIN_DB) return neededDb - MIN_GAIN_DB - SPARE_DB;
      const { master, ...reached } = await normaliser.bringTo(targetLufs, subject, (share) =>
        onProgress(READING + LIMITING * share),
      );
      const loudness = { ...reached, inputGainDb };
      await (auditions.length > 0 ? writeAudition(loudness) : write(programme, master, loudness));
      return 0;
    } finally {
      normaliser.close();
    }
  });
  if (lackingDb !== 0) await renderToLoudness(jobs, targetLufs, onProgress, onResult, lackingDb);
}
