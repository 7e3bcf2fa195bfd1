// Requests to the server that the page came from. Each rejects with an Error whose message is for the user.

export const pathOf = (...parts: (string | number)[]): string => parts.map(encodeURIComponent).join('/');

async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new Error('The studio does not answer. Has its command been stopped?');
  });
  if (!response.ok) throw new Error((await response.text()) || `The studio refused the request (${response.status})`);
  return response;
}

export const get = async <Answer>(path: string): Promise<Answer> => (await request(path)).json();

/** Sends a file as it is, and anything else as JSON. */
export const post = async <Answer>(path: string, body: unknown): Promise<Answer> =>
  (await request(path, { method: 'POST', body: body instanceof Blob ? body : JSON.stringify(body) })).json();

export type Sound = Float32Array<ArrayBuffer>[];

export async function getSound(path: string, channels: number): Promise<Sound> {
  const samples = new Float32Array(await (await request(path)).arrayBuffer());
  const frames = samples.length / channels;
  return Array.from({ length: channels }, (_, channel) => samples.subarray(channel * frames, (channel + 1) * frames));
}

export function download(path: string, name: string): void {
  Object.assign(document.createElement('a'), { href: path, download: name }).click();
}
