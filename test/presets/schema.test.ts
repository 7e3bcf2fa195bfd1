import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { toJSONSchema } from 'zod/mini';
import { presetSchema } from '../../presets/schema.ts';
import { inRoot } from '../../scripts/build/paths.ts';

test('the published JSON Schema is current (npx vitest run test/presets/schema --update writes it)', async () => {
  const filepath = inRoot('docs/preset.schema.json');
  const schema = { title: 'Bantam preset', ...toJSONSchema(presetSchema(), { target: 'draft-7' }) };
  const text = await format(JSON.stringify(schema), { ...(await resolveConfig(filepath)), filepath });
  await expect(text).toMatchFileSnapshot(filepath);
});
