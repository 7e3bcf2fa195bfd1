// The ways in and out of the page: files and the clipboard.

/** Asks for one file. `use` is not called if the user gives up. */
export function pickFile(use: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', hidden: true });
  input.oncancel = () => input.remove();
  input.onchange = () => {
    input.remove();
    if (input.files?.[0]) use(input.files[0]);
  };
  document.body.append(input);
  input.click();
}

/** Long enough for the user to choose a folder. */
const DOWNLOAD_LIFE_MS = 600_000;

/** Hands a file to the browser, or to the plugin's window, which asks where to put it. */
export function download(stem: string, extension: string, content: BlobPart): void {
  const safeStem = stem.replace(/[^\p{L}\p{M}\p{N}_()+-]+/gu, ' ').trim() || 'Preset';
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), {
    href,
    download: [...safeStem].slice(0, 50).join('') + extension,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}

/** False if the browser refuses. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));

export const fromBase64 = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
