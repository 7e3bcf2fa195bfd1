// Usage: main.ts [package]. Builds for Windows, and with `package` packs the release's zip into build/.
import { inRoot } from '../build/paths.ts';
import { buildWindows } from './build.ts';
import { packWindows } from './release.ts';

await buildWindows();
if (process.argv[2] === 'package') console.log(packWindows(inRoot('build')));
