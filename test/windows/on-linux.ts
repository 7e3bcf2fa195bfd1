// Usage: on-linux.ts. Runs `restoreAndPlay` on the Linux plugin, from standard input to standard output.
import { buffer } from 'node:stream/consumers';
import { deserialize, serialize } from 'node:v8';
import { restoreAndPlay } from './session.ts';

process.stdout.write(serialize(await restoreAndPlay(deserialize(await buffer(process.stdin)))));
