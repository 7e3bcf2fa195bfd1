// Whether a key is for the page or for the host. The window hands the host every key on which the page does not call preventDefault.

let lastUsed: 'keyboard' | 'pointer' = 'keyboard';

/**
 * Whether the user reached the focused control with Tab. After a click, the space bar, Home and End still belong to the
 * host's transport, and must not press a button again or throw a knob to its end.
 */
export const isNavigatingByKeyboard = (): boolean => lastUsed === 'keyboard';

export const isTextField = (target: EventTarget | null): boolean =>
  target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;

/** Starts to follow the keyboard and the pointer, until the signal aborts. */
export function watchKeys(signal: AbortSignal): void {
  const options = { capture: true, signal };
  addEventListener('pointerdown', () => (lastUsed = 'pointer'), options);
  addEventListener(
    'keydown',
    ({ key, target }) => {
      if (key === 'Tab') lastUsed = 'keyboard';
      if (key !== ' ' || lastUsed === 'keyboard' || isTextField(target)) return;
      if (target instanceof HTMLButtonElement) target.blur();
    },
    options,
  );
}
