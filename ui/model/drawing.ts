import { signal } from '@preact/signals';

type Handlers = { webkit?: { messageHandlers?: { foreground?: { postMessage(base64: string): void } } } };

/** Takes the shapes of ui/picture/foreground.ts. Only the plugin's window on Linux has it. */
export const foreground = (globalThis as Handlers).webkit?.messageHandlers?.foreground;

/** Whether the window draws the spectra and bars at present, and not the page. */
export const windowDraws = signal(foreground !== undefined);
