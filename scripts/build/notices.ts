// The licences of what is compiled into the native programs. Bundled npm packages are found by licences.ts.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { licences } from './licences.ts';

const NOTICES = `The VST3 module and bantam-probe are built on Steinberg's VST 3 interfaces (Copyright Steinberg Media
Technologies GmbH), which are used under the GNU General Public License, version 3. Those binaries therefore fall under
that licence. Their source is the folder native/ of Bantam's source of the same version.

The native programs hold JSON for Modern C++ (Copyright 2013-2022 Niels Lohmann; MIT licence, in the terms of Bantam's
own LICENSE), and GCC's C++ runtime (GPLv3 with the GCC Runtime Library Exception).

The LV2 module is built on the LV2 headers (Copyright 2006-2016 Steve Harris, David Robillard and others; ISC licence).

The widening's measured head comes from the KEMAR measurements of Bill Gardner and Keith Martin (Copyright 1994 MIT
Media Laboratory), which are free to use provided that the authors are cited.`;

/** The whole text of a licence as Debian keeps it, or else where to find it. */
export function licenceText(name: 'GPL-3' | 'LGPL-2.1'): string {
  const file = `/usr/share/common-licenses/${name}`;
  return existsSync(file) ? readFileSync(file, 'utf8') : `${name}: see https://www.gnu.org/licenses/\n`;
}

export function writeNativeNotices(runtime: string): void {
  const parts = [NOTICES, licences(['node_modules/node-addon-api']), licenceText('GPL-3')];
  writeFileSync(join(runtime, 'native.LICENCES.txt'), parts.join('\n\n'));
}
