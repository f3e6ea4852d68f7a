// The package is held at 1.5, which has no types: 1.6.0 crashes Node 20 as it loads.
declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on an open file without waiting. Closing the file frees it. */
  export function tryLock(fd: number): boolean;
}
