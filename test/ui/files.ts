/** A second-order Butterworth high-pass, as an FRD file. */
export const RESPONSE_AT_200_HZ = Array.from({ length: 120 }, (_, point) => 20 * 2 ** (point / 12))
  .map((hz) => `${hz.toFixed(2)} ${(85 - 10 * Math.log10(1 + (200 / hz) ** 4)).toFixed(2)}`)
  .join('\n');

/** Drops a file of text or bytes on the page. */
export const drop = (page, name, contents) =>
  page.evaluate(
    (file) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(file.bytes)], file.name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    { name, bytes: [...Buffer.from(contents)] },
  );
