import { messageOf } from '../../errors.js';
import { addOsmElement, OPENSTREETMAP, type OsmElement } from '../osm-element.js';
import { badFile } from './input-file.js';
import { headText, readText } from './text.js';
import type { VenueFormat } from './venue-format.js';

/** OpenStreetMap elements as Overpass writes them with `[out:json]` and `out center`. */
export const overpassJson: VenueFormat = {
  recognises: (file) => /^\s*\{[^]*"elements"\s*:\s*\[/.test(headText(file)),

  async read(file, collector) {
    let text = '';
    for await (const piece of readText(file)) text += piece;
    let elements: OsmElement[];
    try {
      ({ elements } = JSON.parse(text) as { elements: OsmElement[] });
    } catch (error) {
      throw badFile(file.name, null, `not valid JSON (${messageOf(error)})`);
    }
    collector.credit(OPENSTREETMAP);
    elements.forEach((element, index) => addOsmElement(collector, element, index + 1));
  },
};
