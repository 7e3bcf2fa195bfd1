import { signal } from '@preact/signals';
import { isAudio } from '../../presets/import/audio.ts';
import { openImport } from '../../presets/import/open.ts';
import { noSweep } from '../../presets/sweep/locate.ts';
import { decodeInBrowser } from '../presets/browser-audio.ts';
import { bytesOf } from '../presets/read-file.ts';
import { messageOf } from '../text.ts';
import { Measurement } from './measurement.ts';

/** The files that a user has given for one device: recordings of the sweep, and a microphone's calibration. */
export class Recordings {
  readonly measurement = new Measurement();
  /** Why files were not used. */
  readonly refusals = signal<readonly string[]>([]);
  /** The name of the file that is being read. */
  readonly reading = signal('');
  private readonly seen = new Set<File>();
  private queue = Promise.resolve();

  /** Reads those that are new, one after another. */
  add(files: readonly File[]): void {
    if (!this.reading.value) this.refusals.value = [];
    for (const file of files.filter((each) => !this.seen.has(each))) {
      this.seen.add(file);
      this.queue = this.queue.then(async () => {
        this.reading.value = file.name;
        await this.read(file).catch((error: unknown) => {
          this.refusals.value = [...this.refusals.value, `${file.name} is not used. ${messageOf(error)}.`];
        });
        this.reading.value = '';
      });
    }
  }

  private async read(file: File): Promise<void> {
    const bytes = await bytesOf(file);
    if (!isAudio(bytes)) return this.measurement.calibrate(file);
    const take = (await openImport(bytes, file.name, { decodeOther: decodeInBrowser })).take?.();
    if (!take) throw noSweep();
    this.measurement.takes.value = [...this.measurement.takes.value, take];
  }
}
