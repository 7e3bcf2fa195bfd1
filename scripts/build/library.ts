import { build } from 'esbuild';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { licences } from './licences.ts';
import { inRoot } from './paths.ts';

const ENTRIES = { index: 'dsp/index.ts', presets: 'presets/index.ts' };
const TYPES = inRoot('dist/types');

async function emitDeclarations(): Promise<void> {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(inRoot('tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, inRoot());
  const program = ts.createProgram(
    Object.values(ENTRIES).map((entry) => inRoot(entry)),
    {
      ...options,
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      stripInternal: true,
      rootDir: inRoot(),
      outDir: TYPES,
    },
  );
  rmSync(TYPES, { recursive: true, force: true });
  const faults = program
    .emit()
    .diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  if (faults.length > 0) throw new Error(`The library's types do not build:\n${faults.join('\n')}`);
}

/** Builds dist/lib/, which imports nothing from outside itself, and its declarations in dist/types/. */
export async function buildLibrary(): Promise<void> {
  rmSync(inRoot('dist/lib'), { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: inRoot(),
    entryPoints: ENTRIES,
    outdir: 'dist/lib',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['browser', 'module', 'main'],
    target: 'es2022',
    metafile: true,
    logLevel: 'warning',
  });
  const inputs = Object.keys(metafile.inputs);
  writeFileSync(inRoot('dist/lib/LICENCES.txt'), licences(inputs));

  // The declarations take seconds, and the rest of this step a moment.
  const changedMs = Math.max(
    ...[...inputs.map((file) => inRoot(file)), import.meta.filename].map((file) => statSync(file).mtimeMs),
  );
  if ((statSync(`${TYPES}/dsp/index.d.ts`, { throwIfNoEntry: false })?.mtimeMs ?? 0) < changedMs)
    await emitDeclarations();
}
