// A preset as one line for a chat: a prefix, then its JSON through zlib, whose checksum shows any damage, and Base64.
import { PresetError } from './error.ts';
import { MAX_PRESET_BYTES, parsePreset, serialisePreset, type Preset } from './format.ts';
import { startsAsJson } from './json.ts';

const PREFIX = 'bantam-preset:';
/** Marks the end, so that the line may be wrapped and stand among other words. */
const END = ';';

export const hasTextForm = (text: string): boolean => text.includes(PREFIX) && !startsAsJson(text);

export async function toTextForm(preset: Preset): Promise<string> {
  const json = JSON.stringify(JSON.parse(serialisePreset(preset)));
  const packed = await new Response(
    new Blob([json]).stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  return PREFIX + btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join('')) + END;
}

export async function fromTextForm(text: string): Promise<Preset> {
  if (!text.includes(PREFIX)) throw new PresetError(`This is not a preset's text, which starts with ${PREFIX}`);
  // Mail wraps and quotes long lines, and chats put invisible breaks in them.
  const base64 = text
    .split(PREFIX, 2)[1]
    .split(END, 1)[0]
    .replace(/[\s>\p{Cf}]/gu, '');
  const json = await inflate(base64).catch(() => {
    throw new PresetError(
      `The preset's text is cut short or damaged: copy all of it, from "${PREFIX}" to the "${END}" at its end`,
    );
  });
  return parsePreset(json);
}

/** Stops once it has more than any preset may hold. */
async function inflate(base64: string): Promise<Uint8Array> {
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const parts: BlobPart[] = [];
  for (let length = 0; length <= MAX_PRESET_BYTES;) {
    const { value } = await reader.read();
    if (!value) break;
    parts.push(value);
    length += value.length;
  }
  await reader.cancel();
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}
