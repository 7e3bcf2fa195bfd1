// The further files that a tuning names.
import { PresetError, quote } from '../error.ts';
import { checkImpulse, type Impulse } from '../measurement/impulse.ts';

/** Also ends a file that includes itself. */
const MAX_LINKS = 16;

type FindFile = (name: string) => Promise<Uint8Array | undefined>;
type Decode = (bytes: Uint8Array) => Promise<Impulse>;

export class Links {
  /** The names that were asked for in vain. */
  readonly missing: string[] = [];
  private asked = 0;
  private readonly findFile: FindFile | undefined;
  private readonly decode: Decode;

  constructor(findFile: FindFile | undefined, decode: Decode) {
    this.findFile = findFile;
    this.decode = decode;
  }

  /** The path's folders are those of its author's computer, and are never followed. */
  async bytes(path: string): Promise<Uint8Array | undefined> {
    if (++this.asked > MAX_LINKS) throw new PresetError(`the tuning names over ${MAX_LINKS} files, or includes itself`);
    const name = path.replaceAll('"', '').split(/[\\/]/).pop() ?? '';
    const bytes = await this.findFile?.(name);
    if (!bytes && !this.missing.includes(name)) this.missing.push(name);
    return bytes;
  }

  async impulse(path: string): Promise<Impulse | undefined> {
    const bytes = await this.bytes(path);
    try {
      const impulse = bytes && (await this.decode(bytes));
      if (impulse) checkImpulse(impulse);
      return impulse;
    } catch (error) {
      throw error instanceof PresetError ? new PresetError(`${quote(path)}: ${error.message}`) : error;
    }
  }
}
