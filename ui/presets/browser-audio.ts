// A page reads the lossless formats itself, and leaves the others to the browser.
import type { Recording } from '../../presets/sweep/take.ts';

/** The browser does not tell a file's own rate. */
const RATE_HZ = 48000;

export async function decodeInBrowser(bytes: Uint8Array): Promise<Recording> {
  try {
    const buffer = await new OfflineAudioContext(1, 1, RATE_HZ).decodeAudioData(new Uint8Array(bytes).buffer);
    const channels = Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel));
    return { rateHz: RATE_HZ, channels };
  } catch (cause) {
    throw new Error('This window cannot decode the file. Save it as WAV or FLAC, or use "bantam preset import"', {
      cause,
    });
  }
}
