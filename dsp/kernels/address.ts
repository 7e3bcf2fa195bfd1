// The types that keep a kernel's addresses, handles and counts apart. All are plain numbers at run time.

declare const ADDRESS: unique symbol;

/** A place in an arena's memory, in bytes: the `byteOffset` of one of its arrays. */
export type Address = number & { readonly [ADDRESS]: true };

/** An object of an AssemblyScript class. */
export type Handle<Class extends string> = number & { readonly [ADDRESS]: Class };

/** Any number but an address. */
export type Count = number & { readonly [ADDRESS]?: never };
