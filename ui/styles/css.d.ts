/** A stylesheet is imported for the bundler to gather, and gives nothing. */
declare module '*.css';
