// The types of FLAC's metadata blocks (RFC 9639, section 8).

export const BLOCK = { streamInfo: '0', padding: '1', comments: '4', cueSheet: '5', picture: '6' } as const;
