/** Opens the browser's file chooser. */
export function pickFiles(accept: string, onFile: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple: true });
  input.onchange = () => Array.from(input.files ?? []).forEach(onFile);
  input.click();
}
