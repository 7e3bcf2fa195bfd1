/** The kinds of file that Bantam writes. */
export const CONTAINERS = ['wav', 'aiff', 'flac'] as const;
export type Container = (typeof CONTAINERS)[number];
