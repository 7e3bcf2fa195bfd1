/** A fault in what the user gave. The message is for them, and names the cause. */
export class PresetError extends Error {
  override readonly name = 'PresetError';
}

/** Text without control characters or changes of direction, so that it cannot steer a terminal or fake a line. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, ' ');

/** A user's value as a message quotes it. */
export function quote(value: unknown): string {
  const text = printable(typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing'));
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
