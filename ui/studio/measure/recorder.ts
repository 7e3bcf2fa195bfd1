// The microphone's samples, passed from the audio thread to the page.
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: typeof Recorder): void;

const BATCH_FRAMES = 2048;

class Recorder extends AudioWorkletProcessor {
  private readonly batch = [0, 1].map(() => new Float32Array(BATCH_FRAMES));
  private filled = 0;

  process([input]: Float32Array[][]): boolean {
    if (input.length === 0) return true;
    input.forEach((samples, channel) => this.batch[channel].set(samples, this.filled));
    this.filled = (this.filled + input[0].length) % BATCH_FRAMES;
    if (this.filled === 0) this.port.postMessage(this.batch);
    return true;
  }
}

registerProcessor('recorder', Recorder);
