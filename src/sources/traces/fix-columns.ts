import { columnFinder, columnKey, findColumns, headerProblem, listColumns } from '../places/columns.js';

/** The usual names, best first, as `columnKey` writes them. */
const TIME = [
  ...['ts', 'timestamp', 'datetime', 'timestamputc', 'datetimeutc', 'timeutc', 'utctime', 'utc', 'timestampms'],
  ...['unixtime', 'unixtimestamp', 'epoch', 'recordedat', 'trackedat', 'localtime', 'gpstime', 'time', 'tst', 't'],
  ...['createdat', 'when', 'zeit', 'uhrzeit', 'heure', 'hora', 'ora'],
];
const DATE = ['date', 'day', 'datum', 'fecha', 'data'];
const PERSON = [
  ...['person', 'personid', 'user', 'userid', 'uid', 'username', 'participant', 'participantid', 'pid', 'subject'],
  ...['subjectid', 'individual', 'individualid', 'individuallocalidentifier', 'device', 'deviceid'],
];
/** These may as well name each row. */
const VAGUE_PERSON = ['id', 'name'];

export const FIX_COLUMNS = ['latitude', 'longitude', 'time', 'person'] as const;
export type FixColumnChoices = Partial<Record<(typeof FIX_COLUMNS)[number], string>>;

/** Where each column stands in a header; -1 if nowhere. */
export interface FixColumns extends Readonly<Record<(typeof FIX_COLUMNS)[number] | 'date' | 'geometry', number>> {
  readonly personIsVague: boolean;
  /** The time's column says so in its name. */
  readonly isUtc: boolean;
}

export function findFixColumns(header: readonly string[], choices: FixColumnChoices = {}): FixColumns {
  const { first, named } = columnFinder(header);
  const { latitude, longitude, geometry } = findColumns(header, choices);
  const time = choices.time === undefined ? first([...TIME, ...DATE]) : named(choices.time);
  const person = choices.person === undefined ? first([...PERSON, ...VAGUE_PERSON]) : named(choices.person);
  return {
    ...{ latitude, longitude, geometry, time, person },
    date: first(DATE) === time ? -1 : first(DATE),
    personIsVague: choices.person === undefined && VAGUE_PERSON.includes(columnKey(header[person] ?? '')),
    isUtc: /utc|gmt/i.test(header[time] ?? ''),
  };
}

export function hasFixColumns({ latitude, longitude, geometry, time }: FixColumns): boolean {
  return ((latitude >= 0 && longitude >= 0) || geometry >= 0) && time >= 0;
}

/** Why this header cannot be used as it is, or null. */
export function fixHeaderProblem(header: readonly string[], choices: FixColumnChoices = {}): string | null {
  const columns = findFixColumns(header, choices);
  const absent = FIX_COLUMNS.find((column) => choices[column] !== undefined && columns[column] < 0);
  if (absent) return `the column that --${absent}-column names is not there. ${listColumns(header)}`;
  if (!hasFixColumns({ ...columns, time: 0 }))
    return `no columns are named lat and lon. Name them with --latitude-column and --longitude-column. ${listColumns(header)}`;
  if (columns.time < 0)
    return `no column is named ts, time or timestamp. Name it with --time-column. ${listColumns(header)}`;
  if (header.filter((name) => name.trim() === header[columns.time].trim()).length > 1)
    return `several columns could be the time. Rename all but one. ${listColumns(header)}`;
  const position = [columns.latitude, columns.longitude].map((column) => columnKey(header[column] ?? ''));
  return headerProblem(
    header.filter((name) => position.includes(columnKey(name))),
    choices,
  );
}
