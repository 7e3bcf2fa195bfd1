// Cross-builds build/windows: Bantam.vst3, bantam.exe and the test host.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateHeaders } from '../build/headers.ts';
import { writeNativeNotices } from '../build/notices.ts';
import { inRoot } from '../build/paths.ts';
import { compile } from '../build/plugins.ts';
import { buildScripts, linkFolder } from '../build/runtime.ts';
import { addNode } from './node.ts';
import { WINDOWS_BUILD } from './wine.ts';

function mingwLicence(): string {
  const file = '/usr/share/doc/mingw-w64-common/copyright';
  const terms = existsSync(file) ? readFileSync(file, 'utf8') : 'Their licences are at https://www.mingw-w64.org/.\n';
  return `The Windows programs hold the runtime of MinGW-w64 and its winpthreads library.\n\n${terms}`;
}

/** Needs dist/, which `scripts/build.ts js` makes. */
export async function buildWindows(): Promise<void> {
  const [work, runtime] = [inRoot('build/cmake-windows'), join(WINDOWS_BUILD, 'runtime')];
  addNode(runtime);
  generateHeaders();
  compile(work, {
    CMAKE_TOOLCHAIN_FILE: inRoot('native/platform/windows/toolchain.cmake'),
    BANTAM_OUTPUT: WINDOWS_BUILD,
  });
  await buildScripts(runtime);
  writeFileSync(`${runtime}/mingw-w64.LICENSE`, mingwLicence());
  writeNativeNotices(runtime, 'windows', work);
  linkFolder(runtime, join(WINDOWS_BUILD, 'Bantam.vst3/Contents/Resources/runtime'));
}
