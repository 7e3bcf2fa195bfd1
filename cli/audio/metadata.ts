export interface Metadata {
  tags: [string, string][];
}
export const noMetadata = (): Metadata => ({ tags: [] });
