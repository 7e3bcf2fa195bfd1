// Usage: build.ts [js|portable]. Builds everything; with `portable` all but the plugins; with `js` not the library either.
import { buildKernels } from './build/kernels.ts';

await buildKernels();
// The later steps import the DSP core, which needs the kernels to exist.
await (await import('./build/cli.ts')).buildCli();
await (await import('./build/ui.ts')).buildUi();
await (await import('./build/studio.ts')).buildStudio();
if (process.argv[2] === undefined) await (await import('./build/plugins.ts')).buildPlugins();
if (process.argv[2] !== 'js') await (await import('./build/library.ts')).buildLibrary();
