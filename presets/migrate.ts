// The one place where what an older release stored becomes the current version.
import { VERSION_1_PARAMETERS } from '../dsp/parameters/settings.ts';
import { PresetError } from './error.ts';
import { FORMAT_VERSION } from './schema.ts';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** What is not a preset of a known version passes unchanged, for the schema to refuse. */
export function migrate(value: unknown): unknown {
  if (!isObject(value)) return value;
  const { version, parameters } = value;
  if (Number.isInteger(version) && Number(version) > FORMAT_VERSION) {
    throw new PresetError(
      `The preset is from a newer Bantam: it has format version ${version}, and this one reads up to ${FORMAT_VERSION}. Update Bantam to open it`,
    );
  }
  if (version !== 1) return value;
  const completed = isObject(parameters) ? { ...VERSION_1_PARAMETERS, ...parameters } : parameters;
  return { ...value, version: FORMAT_VERSION, parameters: completed };
}
