// AssemblyScript's compiler, as the project uses it.
import * as assemblyscript from 'assemblyscript';
import asc from 'assemblyscript/asc';
import { inRoot } from './paths.ts';

const { Compiler, FunctionPrototype, PropertyPrototype } = assemblyscript;
// Its types declare a const enum, though it exports an object.
const { DiagnosticCode } = assemblyscript as unknown as Record<string, Record<string, number>>;

const FLAGS = '--enable simd --runtime stub --importMemory --use abort= --disableWarning 235 --outFile out.wasm';
const FAST = '-O3 --noAssert --uncheckedBehavior always';
/** An index out of range, or a failed `assert`, traps. */
const CHECKED = '-O1';

/** A field: its name, `object` or its number type, and where it lies in an object. */
export type Field = readonly [name: string, type: string, offset: number];

export interface Assembly {
  readonly binary: Uint8Array<ArrayBuffer>;
  /** The exported functions, with the names of their types. */
  readonly functions: readonly { name: string; parameters: (readonly [string, string])[]; result: string }[];
  /** Each class, by the id that its objects have in their header. */
  readonly classes: Record<number, { name: string; fields: Field[] }>;
}

/** The part of the compiler that `refuseWholeDivision` wraps. */
interface Internals extends Omit<assemblyscript.Compiler, 'compileBinaryExpression'> {
  compileBinaryExpression(this: Internals, expression: assemblyscript.BinaryExpression, ...rest: unknown[]): number;
}

/** In AssemblyScript `1 / 20` is 0. This makes it an error, so that `/` means what it does in TypeScript. */
function refuseWholeDivision(): void {
  const compiler = Compiler.prototype as unknown as Internals;
  const { compileBinaryExpression, makeDiv } = compiler;
  const ranges: assemblyscript.Range[] = [];
  compiler.compileBinaryExpression = function (expression, ...rest) {
    ranges.unshift(expression.range);
    const compiled = compileBinaryExpression.call(this, expression, ...rest);
    ranges.shift();
    return compiled;
  };
  compiler.makeDiv = function (left, right, type) {
    if (type.isIntegerValue && !ranges[0].source.isLibrary)
      this.error(DiagnosticCode.User_defined_0, ranges[0], 'This divides whole numbers: make one an f64, or shift.');
    return makeDiv.call(this, left, right, type);
  };
}
refuseWholeDivision();

// asc also forbids a constructor to read any field until it has set them all. tsc checks each field by itself.
Compiler.prototype.checkFieldInitializationInFlow = () => undefined;

const textOf = (type: assemblyscript.TypeNode): string => type.range.toString();

function exportsOf(file: assemblyscript.File): Assembly['functions'] {
  return [...(file.exports ?? [])].flatMap(([name, element]) => {
    if (!(element instanceof FunctionPrototype)) return [];
    const { parameters, returnType } = element.functionTypeNode;
    const typed = parameters.map((parameter) => [parameter.name.text, textOf(parameter.type)] as const);
    return [{ name, parameters: typed, result: textOf(returnType) }];
  });
}

function fieldsOf({ members }: assemblyscript.Class): Field[] {
  return [...(members ?? [])].flatMap(([name, member]): Field[] => {
    const field = member instanceof PropertyPrototype && member.isField && member.instance;
    return field ? [[name, field.type.isReference ? 'object' : field.type.toString(), field.memoryOffset]] : [];
  });
}

/** Compiles a file, by its path from the root, with all that it imports. */
export async function assemble(entry: string, { checked = false } = {}): Promise<Assembly> {
  let binary: Assembly['binary'] | undefined;
  let program: assemblyscript.Program | undefined;
  const spy = { afterInitialize: (initialised: assemblyscript.Program) => void (program = initialised) };
  const flags = `${FLAGS} ${checked ? CHECKED : FAST}`.split(' ');
  const { error, stderr } = await asc.main([entry, '--baseDir', inRoot(), ...flags], {
    writeFile: (_name, contents) => void (binary = new Uint8Array(contents as Uint8Array)),
    transforms: [spy as never],
  });
  const file = program?.filesByName.get(entry.replace(/\.ts$/, ''));
  if (error || !binary || !program || !file) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  const classes = [...program.managedClasses].map(([id, found]) => [id, { name: found.name, fields: fieldsOf(found) }]);
  return { binary, functions: exportsOf(file), classes: Object.fromEntries(classes) };
}
