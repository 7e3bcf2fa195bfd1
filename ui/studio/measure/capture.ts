// The microphone's samples, as they arrive.
import type { Recording } from '../../../presets/sweep/take.ts';

declare const MediaStreamTrackProcessor:
  | (new (options: { track: MediaStreamTrack; maxBufferSize: number }) => { readable: ReadableStream<AudioData> })
  | undefined;

/** Chunks of 10 ms are kept for so long while the page is busy. */
const MAX_WAITING_CHUNKS = 3000;

async function readChunks(chunks: ReadableStream<AudioData>, onChunk: (chunk: Recording) => void): Promise<void> {
  const reader = chunks.getReader();
  for (let data; (data = (await reader.read()).value); data.close()) {
    const channels = [];
    for (let planeIndex = 0; planeIndex < data.numberOfChannels; planeIndex++) {
      channels.push(new Float32Array(data.numberOfFrames));
      data.copyTo(channels[planeIndex], { planeIndex, format: 'f32-planar' });
    }
    onChunk({ rateHz: data.sampleRate, channels });
  }
}

/**
 * Runs until the stream ends. Chromium's Web Audio drops or inserts samples to keep a microphone in step with the
 * output's clock, so the track is read directly where the browser can do that.
 */
export async function capture(
  context: AudioContext,
  stream: MediaStream,
  onChunk: (chunk: Recording) => void,
): Promise<void> {
  if (typeof MediaStreamTrackProcessor !== 'undefined') {
    const [track] = stream.getAudioTracks();
    void readChunks(new MediaStreamTrackProcessor({ track, maxBufferSize: MAX_WAITING_CHUNKS }).readable, onChunk);
    return;
  }
  await context.audioWorklet.addModule('recorder.js');
  const options = { numberOfOutputs: 0, channelCount: 2, channelCountMode: 'explicit' } as const;
  const recorder = new AudioWorkletNode(context, 'recorder', options);
  recorder.port.onmessage = ({ data }: MessageEvent<Float32Array[]>) =>
    onChunk({ rateHz: context.sampleRate, channels: data });
  context.createMediaStreamSource(stream).connect(recorder);
}
