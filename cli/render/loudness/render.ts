import { auditionIds } from '../advice.ts';
import type { Job, Result } from '../job.ts';
import { Programme } from '../programme.ts';
import { writeTracks } from '../write.ts';
import { Normaliser, READ } from './normaliser.ts';

/** Renders a programme at one gain that gives it the target's loudness. */
export function renderToLoudness(
  jobs: readonly Job[],
  lufs: number,
  onProgress: (share: number) => void,
  onResult: (result: Result) => void,
): Promise<void> {
  const [{ settings, dualMono }] = jobs;
  const goal = { lufs, dualMono, subject: jobs.length > 1 ? 'the album' : 'it' };
  // An audition plays at the master's gain. A solo is brought to the target itself.
  const auditions = auditionIds(settings).filter((id) => !id.endsWith('.listen'));
  const parameters = Object.fromEntries(Object.entries(settings.parameters).filter(([id]) => !auditions.includes(id)));
  return Programme.open(jobs, async (programme) => {
    const normaliser = new Normaliser(programme.format, { ...settings, parameters }, goal, onProgress);
    try {
      const source = programme.blocks((share) => onProgress(READ * share));
      const { loudness, output } = await normaliser.normalise(source, auditions.length > 0 ? settings : undefined);
      for await (const result of writeTracks(jobs, programme, output, true)) onResult({ ...result, loudness });
    } finally {
      normaliser.close();
    }
  });
}
