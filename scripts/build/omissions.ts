// What npm packages leave out of their own licence files: mostly the C libraries that they hold as WebAssembly.
import { withTerms } from './terms.ts';

const DECODERS_SOURCE = 'https://github.com/eshaz/wasm-audio-decoders';
const DECODERS = withTerms(`Copyright Ethan Halsall (${DECODERS_SOURCE})`, 'MIT');

const EMSCRIPTEN = withTerms(
  `It holds parts of Emscripten and of musl.
Copyright (c) 2010-2014 Emscripten authors
Copyright (c) 2005-2020 Rich Felker, et al.`,
  'MIT',
);

const FLAC = withTerms(
  `It holds libFLAC.
Copyright (C) 2000-2009 Josh Coalson
Copyright (C) 2011-2016 Xiph.Org Foundation`,
  'BSD-3-Clause-Xiph',
);

const OGG = withTerms('It holds libogg.\nCopyright (c) 2002, Xiph.org Foundation', 'BSD-3-Clause-Xiph');

const VORBIS = withTerms('It holds libvorbis.\nCopyright (c) 2002-2020 Xiph.org Foundation', 'BSD-3-Clause-Xiph');

const OPUS = withTerms(
  `It holds libopus.
Copyright 2001-2023 Xiph.Org, Skype Limited, Octasic, Jean-Marc Valin, Timothy B. Terriberry, CSIRO, Gregory Maxwell,
Mark Borgerding, Erik de Castro Lopo, Mozilla, Amazon`,
  'BSD-3-Clause-Opus',
);

const MPG123 = withTerms(
  `It holds mpg123 (https://mpg123.de/).
Copyright (c) 1995-2020 by Michael Hipp and others, free software under the terms of the LGPL v2.1
Its source is the submodule modules/mpg123 of ${DECODERS_SOURCE}, whose Makefile builds
this package. In Bantam it is the file dist/cli/mp3-*.js, which you may replace.`,
  'LGPL-2.1',
);

const CODEC_PARSER = withTerms(
  `Copyright 2020-2023 Ethan Halsall
Its source is at https://github.com/eshaz/codec-parser. In Bantam it is in the file dist/cli/ogg-vorbis-*.js, which you
may replace. Its licence, above, adds to the one that follows.`,
  'GPL-3.0',
);

/** By the package's name. */
export const OMISSIONS: Readonly<Record<string, readonly string[] | undefined>> = {
  '@wasm-audio-decoders/common': [
    DECODERS,
    'It holds an altered puff.\nCopyright (C) 2002-2013 Mark Adler; zlib licence\n',
  ],
  '@wasm-audio-decoders/ogg-vorbis': [DECODERS, OGG, VORBIS, EMSCRIPTEN],
  'codec-parser': [CODEC_PARSER],
  libflacjs: [FLAC, OGG, EMSCRIPTEN],
  'mpg123-decoder': [DECODERS, MPG123, EMSCRIPTEN],
  'opus-decoder': [DECODERS, OPUS, EMSCRIPTEN],
};
