declare module 'proj4-list' {
  /** `EPSG:2263` → the code again, and its PROJ string. */
  const definitions: Record<string, [string, string] | undefined>;
  export default definitions;
}
