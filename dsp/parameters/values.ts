// A parameter's value in its four forms: plain, the audio path's number, a host's 0 to 1, and text.
import type { NumberParameter, Parameter, PlainValue } from './parameter.ts';

/** The lowest and highest number. */
export function rangeOf(parameter: Parameter): [number, number] {
  if (parameter.kind === 'number') return [parameter.min, parameter.max];
  return [0, parameter.kind === 'choice' ? parameter.choices.length - 1 : 1];
}

/** What a parameter accepts, for messages: "30 to 1500 Hz". */
export function describeRange(parameter: Parameter): string {
  if (parameter.kind === 'toggle') return 'true or false';
  if (parameter.kind === 'choice') return parameter.choices.join(', ');
  return withUnit(`${parameter.min} to ${parameter.max}`, parameter);
}

export function isValid(parameter: Parameter, plain: unknown): plain is PlainValue {
  if (parameter.kind === 'toggle') return typeof plain === 'boolean';
  if (parameter.kind === 'choice') return parameter.choices.includes(plain as string);
  return typeof plain === 'number' && plain >= parameter.min && plain <= parameter.max;
}

export function toNumber(parameter: Parameter, plain: PlainValue): number {
  if (!isValid(parameter, plain)) {
    throw new RangeError(`${parameter.id} cannot be ${JSON.stringify(plain)}: it takes ${describeRange(parameter)}`);
  }
  return parameter.kind === 'choice' ? parameter.choices.indexOf(plain as string) : Number(plain);
}

export function toPlain(parameter: Parameter, value: number): PlainValue {
  if (parameter.kind === 'number') return value;
  return parameter.kind === 'choice' ? parameter.choices[Math.round(value)] : value >= 0.5;
}

export function toNormalised(parameter: Parameter, value: number): number {
  const [min, max] = rangeOf(parameter);
  const held = Math.min(max, Math.max(min, value));
  if (parameter.kind === 'number' && parameter.skew === 'log') return Math.log(held / min) / Math.log(max / min);
  return (held - min) / (max - min);
}

/** Toggles and choices divide 0 to 1 into equal parts, as VST3 does. */
export function fromNormalised(parameter: Parameter, normalised: number): number {
  const [min, max] = rangeOf(parameter);
  const position = Math.min(1, Math.max(0, normalised));
  if (parameter.kind !== 'number') return Math.min(max, Math.floor(position * (max + 1)));
  return Math.min(max, parameter.skew === 'log' ? min * (max / min) ** position : min + position * (max - min));
}

function withUnit(text: string, { unit }: NumberParameter): string {
  return unit === '' || unit === '°' ? text + unit : `${text} ${unit}`;
}

export function toText(parameter: Parameter, value: number): string {
  if (parameter.kind === 'toggle') return value >= 0.5 ? 'On' : 'Off';
  if (parameter.kind === 'choice') return parameter.choices[Math.round(value)];
  return withUnit(value.toFixed(parameter.decimals).replace(/^-(?=[0.]+$)/, ''), parameter);
}

/**
 * Reads what a person types: "on", "Clean", "−3,5 dB", "1.2k". Undefined if it is none of the parameter's values; a
 * number may still lie outside the range.
 */
export function fromText(parameter: Parameter, text: string): PlainValue | undefined {
  const word = text.trim().toLowerCase();
  if (parameter.kind === 'choice') return parameter.choices.find((choice) => choice.toLowerCase() === word);
  if (parameter.kind === 'toggle') {
    if (['true', 'on', 'yes', '1'].includes(word)) return true;
    return ['false', 'off', 'no', '0'].includes(word) ? false : undefined;
  }
  // "1,200" could be either of two numbers, so it is none.
  if (/^[-+−]?[1-9]\d{0,2},\d{3}(?!\d)/.test(word)) return undefined;
  const match = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*)$/.exec(word.replace('−', '-').replace(',', '.'));
  if (!match) return undefined;
  const [, digits, suffix] = match;
  const unit = parameter.unit.toLowerCase();
  if (unit === 'hz' && (suffix === 'k' || suffix === 'khz')) return Number((Number(digits) * 1000).toPrecision(15));
  return unit.startsWith(suffix) || (unit === '°' && 'degrees'.startsWith(suffix)) ? Number(digits) : undefined;
}
