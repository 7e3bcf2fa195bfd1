/** The engine's Node and V8 options. The shim gets them through a generated header. */
export const NODE_FLAGS: readonly string[] = ['--max-semi-space-size=2'];
