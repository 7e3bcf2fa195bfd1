export async function buildPlugins(): Promise<void> {}
