import type { VenueCollector } from '../venue-collector.js';
import type { InputFile } from './input-file.js';

/** A reader of one kind of venue file. */
export interface VenueFormat {
  /** Judges by content, never by name. */
  recognises(file: InputFile): boolean;
  /** Gives the collector every record: as a venue, or as skipped with a reason. */
  read(file: InputFile, collector: VenueCollector): Promise<void>;
}
