// Runs `bantam studio`, opens it in a browser, and records what the page sends to the loudspeakers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { BANTAM } from '../../cli/bantam.ts';

export async function startStudio(folder, args = []) {
  const env = { ...process.env, BANTAM_PRESETS: `${folder}/presets`, TMPDIR: folder };
  const child = spawn(process.execPath, [BANTAM, 'studio', '--no-open', '--results', 'results', ...args], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGINT'), exited);
  onTestFinished(stop);
  for await (const line of createInterface(child.stdout)) return { url: line.match(/http\S+/)[0], stop };
  throw new Error('The studio did not start');
}

/** Runs in the page. Whatever is connected to the newest context's output also goes to an analyser. */
function tapOutput() {
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode) {
      if (window.output?.context !== this.context) window.output = new AnalyserNode(this.context, { fftSize: 32768 });
      connect.call(this, window.output);
    }
    return connect.call(this, target);
  };
}

export async function openStudio(browser, url) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 860 } });
  const page = await context.newPage();
  const errors = [];
  onTestFinished(() => context.close());
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => errors.push(error.message));
  await page.addInitScript(tapOutput);
  await page.goto(url);
  await page.getByRole('slider', { name: /^Position/ }).waitFor();
  return { page, errors };
}

/** Lets so much sound play, by the page's own audio clock, and gives its last 32768 frames as one channel. */
export async function record(page, seconds = 1.2) {
  const samples = await page.evaluate(async (seconds) => {
    const { output } = window;
    const end = output.context.currentTime + seconds;
    while (output.context.currentTime < end) await new Promise((resolve) => setTimeout(resolve, 10));
    const frames = new Float32Array(output.fftSize);
    output.getFloatTimeDomainData(frames);
    return [...frames];
  }, seconds);
  return Float64Array.from(samples);
}

export async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(bytes).toString('base64')],
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}

export async function downloaded(page, trigger) {
  const [download] = await Promise.all([page.waitForEvent('download'), trigger.click()]);
  return { name: download.suggestedFilename(), path: await download.path() };
}
