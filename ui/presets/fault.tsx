import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../text.ts';

/** For a dialog: why its last action failed, and a function that runs the next. */
export function useFault(): [string, (action: () => Promise<unknown>) => void] {
  const [fault, setFault] = useState('');
  const attempt = (action: () => Promise<unknown>): void => {
    setFault('');
    action().catch((error: unknown) => setFault(messageOf(error)));
  };
  return [fault, attempt];
}

export const Fault = ({ text }: { text: string }): VNode | undefined =>
  text ? (
    <p class="fault" role="alert" tabIndex={0}>
      {text}
    </p>
  ) : undefined;
