import type { ImportReport } from './venues.js';

/** What follows a file's name at the start of a note. Reports that are stored already have no other mark of its end. */
const AFTER_NAME =
  / is not UTF-8| came without its |: (not read:|of the sheets|the header is on|times without a zone|\d+ waypoints|\d+ of its files)/;

export const withoutFolder = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** A report as it may be stored: a folder's name can tell who the user is, and how the server is laid out. */
export function withoutFolders(report: ImportReport): ImportReport {
  return {
    ...report,
    skipped: report.skipped.map((rows) => ({
      ...rows,
      examples: rows.examples.map((row) => ({ ...row, file: withoutFolder(row.file) })),
    })),
    notes: report.notes.map((note) => {
      const end = Math.max(0, note.search(AFTER_NAME));
      return withoutFolder(note.slice(0, end)) + note.slice(end);
    }),
  };
}

/** Calls these files by their bare names wherever a note speaks of them, in whatever words. */
export function withBareNamesInNotes(report: ImportReport, paths: readonly string[]): ImportReport {
  // One path may be the end of another.
  const longestFirst = paths.toSorted((a, b) => b.length - a.length);
  const shorten = (note: string): string =>
    longestFirst.reduce((text, path) => text.replaceAll(path, () => withoutFolder(path)), note);
  return { ...report, notes: report.notes.map(shorten) };
}
