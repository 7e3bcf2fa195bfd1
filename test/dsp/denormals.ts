// Looks through an arena's objects, by the layouts that the compiler gave their classes.
import CLASSES from '../../dsp/kernels/classes.generated.json' with { type: 'json' };

const NUMBERS = { Float64Array, 'StaticArray<f64>': Float64Array, Floats: Float32Array };
const LEAST = new Map([
  [Float64Array, 2 ** -1022],
  [Float32Array, 2 ** -126],
]);

/** Every run of fractional numbers under an object, as a typed array with its path. A vector is read as two doubles. */
function* numbersUnder(buffer, object, path, seen) {
  if (object === 0 || seen.has(object)) return;
  seen.add(object);
  const view = new DataView(buffer);
  const word = (at) => view.getUint32(at, true);
  // The header ends with the class's id and the size in bytes.
  const { name, fields } = CLASSES[word(object - 8)];
  const field = (wanted) => word(object + fields.find(([other]) => other === wanted)[2]);
  const isStatic = name.startsWith('StaticArray<');
  if (name === 'Floats') yield [path, new Float32Array(buffer, field('dataStart'), field('length'))];
  else if (name in NUMBERS) {
    const [start, bytes] = isStatic ? [object, word(object - 4)] : [field('dataStart'), field('byteLength')];
    yield [path, new Float64Array(buffer, start, bytes / 8)];
  } else if (/Array<.*\//.test(name)) {
    const [start, length] = isStatic ? [object, word(object - 4) / 4] : [field('dataStart'), field('length_')];
    for (let n = 0; n < length; n++) yield* numbersUnder(buffer, word(start + 4 * n), `${path}[${n}]`, seen);
  } else {
    for (const [key, type, offset] of fields) {
      const at = object + offset;
      if (type === 'object') yield* numbersUnder(buffer, word(at), `${path}.${key}`, seen);
      else if (type === 'f32') yield [`${path}.${key}`, new Float32Array(buffer, at, 1)];
      else if (type === 'f64' || type === 'v128')
        yield [`${path}.${key}`, new Float64Array(buffer, at, type === 'f64' ? 1 : 2)];
    }
  }
}

export const numbersIn = (chain) => [...numbersUnder(chain.readouts.buffer, chain.core, 'chain', new Set())];

/** Where these hold denormal numbers, on which many processors are a hundred times slower. */
export const denormalsAmong = (numbers) =>
  numbers
    .filter(([, values]) => {
      const least = LEAST.get(values.constructor);
      for (let n = 0; n < values.length; n++) if (values[n] !== 0 && Math.abs(values[n]) < least) return true;
      return false;
    })
    .map(([path]) => path);
