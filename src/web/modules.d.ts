/** A bundled file as a string; see scripts/build-web.ts. */
declare module 'text:*' {
  const text: string;
  export default text;
}

declare module '*.css';

declare module '*.woff2' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
