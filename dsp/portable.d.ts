/** AssemblyScript's whole number, for the files that both compilers read. See docs/dsp.md. */
type i32 = number;
