// What the licences of the native programs ask to go with them. Bundled npm packages are found by licences.ts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { licences } from './licences.ts';
import { inRoot } from './paths.ts';
import { packSource } from './source.ts';
import { withTerms } from './terms.ts';

const SOURCE = 'source.tar.gz';

const steinberg = (programs: string): string =>
  withTerms(
    `Steinberg's VST 3 interfaces (Copyright Steinberg Media Technologies GmbH) are used under the GNU General Public
License, version 3. What is built on them therefore falls under that licence: ${programs}.
The source, with those interfaces, is ${SOURCE} in the plugin's folder "runtime". Its docs/install.md says how to
build it.`,
    'GPL-3.0',
  );

const JSON_LIBRARY = withTerms(
  `The native programs hold JSON for Modern C++.
Copyright (c) 2013-2022 Niels Lohmann
Copyright (c) 2008-2009 Björn Hoehrmann
Copyright (c) 2009 Florian Loitsch
Copyright (c) 2016-2021 Evan Nemerson
Copyright (c) 2018 The Abseil Authors`,
  'MIT',
);

const LV2 = withTerms(
  `The LV2 module is built on the LV2 headers.
Copyright 2006-2016 Steve Harris, David Robillard, Lars Luthman, Leonard Ritter
Copyright 2000-2002 Richard W.E. Furse, Paul Barton-Davis, Stefan Westerfeld`,
  'ISC',
);

const GCC = "The native programs hold GCC's C++ runtime (GPLv3 with the GCC Runtime Library Exception).";

const KEMAR = `The widening's measured head comes from the KEMAR measurements of Bill Gardner and Keith Martin (Copyright 1994 MIT
Media Laboratory), which are free to use provided that the authors are cited.`;

const NOTICES = {
  linux: [steinberg('the VST3 module and bantam-probe'), LV2],
  windows: [steinberg('the VST3 module')],
};

/** Puts the notices and the source into `runtime`, which every kind of release holds. `work` is CMake's folder. */
export function writeNativeNotices(
  runtime: string,
  system: keyof typeof NOTICES = 'linux',
  work = inRoot('build/cmake'),
): void {
  const parts = [...NOTICES[system], JSON_LIBRARY, GCC, KEMAR, licences(['node_modules/node-addon-api'])];
  writeFileSync(join(runtime, 'native.LICENCES.txt'), parts.join('\n\n'));
  packSource(join(runtime, SOURCE), work);
}
