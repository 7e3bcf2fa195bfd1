import { globSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { inRoot } from '../../scripts/build/paths.ts';

/** What a host or Node calls: VST3's methods, the modules' exports, LV2's tables, and the addon's functions. */
const ENTRY_POINT =
  /PLUGIN_API|_SYMBOL_EXPORT|_EXPORT_SYMBOL|Dll\(\)|^ +\.[a-z_]+ =|^constexpr LV2UI_[IR]|Napi::CallbackInfo|napi_env/m;
const TAG = /\/\/ \[(main-thread|audio-thread|thread-safe)( & !?(real-time|active|processing|attached|open))*\]/;

it('tags every paragraph of native entry points with their thread and state', () => {
  const paragraphs = globSync(inRoot('native/**/*.{h,cpp}'))
    .flatMap((file) => readFileSync(file, 'utf8').split('\n\n'))
    .filter((paragraph) => ENTRY_POINT.test(paragraph));
  expect(paragraphs.length).toBeGreaterThan(30);
  expect(paragraphs.filter((paragraph) => !TAG.test(paragraph))).toEqual([]);
});
