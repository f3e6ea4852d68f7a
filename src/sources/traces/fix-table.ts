import { badFile, type InputFile } from '../files/input-file.js';
import type { TableReader } from '../files/table.js';
import { wktCentre } from '../geometry/centre.js';
import { textOf } from '../json-values.js';
import type { FixCollector, RawFix } from './fix-collector.js';
import {
  findFixColumns,
  fixHeaderProblem,
  hasFixColumns,
  type FixColumnChoices,
  type FixColumns,
} from './fix-columns.js';
import { joinDateAndTime } from './timestamps.js';

export function fixTable(file: InputFile, collector: FixCollector, choices?: FixColumnChoices): TableReader {
  return {
    isHeader: (fields) => hasFixColumns(findFixColumns(fields, choices)),
    noHeader: (fields) => fixHeaderProblem(fields, choices) ?? 'the header comes too late',
    start(header, headerLine) {
      const problem = fixHeaderProblem(header, choices);
      if (problem) throw badFile(file.name, headerLine, problem);
      const columns = findFixColumns(header, choices);
      return (fields, line) => collector.add(fixIn(fields, columns), line);
    },
    misshapen: (line, detail) => collector.skip(line, 'wrong number of fields', detail),
  };
}

export function fixIn(values: readonly unknown[], columns: FixColumns): RawFix {
  const [longitude, latitude] =
    columns.latitude >= 0 && columns.longitude >= 0
      ? [values[columns.longitude], values[columns.latitude]]
      : wktCentre(textOf(values[columns.geometry]));
  return {
    longitude,
    latitude,
    time: columns.date >= 0 ? joinDateAndTime(values[columns.date], values[columns.time]) : values[columns.time],
    isUtc: columns.isUtc,
    person: columns.person >= 0 ? values[columns.person] : undefined,
    personIsVague: columns.personIsVague,
  };
}
