export async function buildUi(): Promise<void> {}
