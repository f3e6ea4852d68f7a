import type { Plane } from '../plane.js';
import { ringHolds } from '../polygon-grid.js';
import type { Point } from '../sphere.js';
import { boundsOf, boxSearch } from './box-search.js';
import { distance, tallyVotes, type NamedPlace, type Namer, type NameSource } from './places.js';

/** A place that holds less of a district does not name it. */
const MIN_SHARE = 0.2;
/** In radii of a locality: beyond this, a venue is not in it, even if no other is nearer. */
const MAX_RADII = 1.7;
/** In metres. */
const MIN_RADIUS = 250;
const GIVEN_SCORE = 10;

/** After the polygons that hold a district's venues. Where polygons nest, a venue votes for the smallest. */
export function areaNamer(places: readonly NamedPlace[], plane: Plane): Namer {
  if (places.length === 0) return () => [];
  const areas = places.map(({ name, shape }) => {
    const rings = shape.map((ring) => ring.map((point) => plane.project(point)));
    const box = boundsOf(rings.flat());
    return { name, rings, box, size: (box.east - box.west) * (box.north - box.south) };
  });
  const near = boxSearch(areas);
  const vote = ([x, y]: Point): string[] =>
    near(x, y)
      .filter(({ rings }) => rings.filter((ring) => ringHolds(ring, x, y)).length % 2 === 1)
      .sort((a, b) => a.size - b.size)
      .slice(0, 1)
      .map(({ name }) => name);
  return ({ voters }) =>
    tallyVotes(voters.map(vote))
      .filter(([, share]) => share >= MIN_SHARE)
      .map(([name, share]) => ({ name, source: 'places-file', score: GIVEN_SCORE + 1 + share }));
}

/**
 * After the localities that a district's venues lie in. A locality is only a point, so a venue votes for the one that is
 * nearest in units of its size: a small quarter wins close by, and the suburb around it farther out.
 */
export function localityNamer(places: readonly NamedPlace[], plane: Plane, source: NameSource): Namer {
  if (places.length === 0) return () => [];
  const localities = places.map(({ name, size, shape }) => {
    const point = plane.project(shape[0][0]);
    return { name, size, point, box: boundsOf([point], MAX_RADII * size) };
  });
  const near = boxSearch(localities);
  if (source === 'osm-place') {
    // Where suburbs stand close together they are small, and the next one may be missing beyond the edge of an extract.
    const sizes = localities.map((locality) => {
      const peers = near(...locality.point).filter((other) => other !== locality && other.size >= locality.size / 2);
      const gap = Math.min(...peers.map((other) => distance(other.point, locality.point)));
      return Math.min(locality.size, Math.max(MIN_RADIUS, 0.8 * gap));
    });
    for (const [i, size] of sizes.entries()) localities[i].size = size;
  }
  return ({ voters, centre, radius }) => {
    const radiiOf = new Map<string, number>();
    const { west, south, east, north } = boundsOf(voters);
    const around = near(west, south, east, north);
    const votes = voters.map((voter) => {
      let best: (typeof localities)[number] | undefined;
      let least = MAX_RADII;
      for (const locality of around) {
        const radii = distance(voter, locality.point) / locality.size;
        if (radii < least) {
          best = locality;
          least = radii;
        }
      }
      if (!best) return [];
      // A town names a district no better than a far suburb does.
      const offset = Math.max(0, distance(centre, best.point) - radius / 2);
      radiiOf.set(best.name, offset / Math.min(best.size, 1000) + Math.max(0, best.size / 1000 - 1));
      return [best.name];
    });
    return tallyVotes(votes)
      .filter(([, share]) => share >= MIN_SHARE)
      .map(([name, share]) => {
        const fit = Math.sqrt(share) / Math.max(1, radiiOf.get(name) ?? 1) ** 0.7;
        return { name, source, score: source === 'places-file' ? GIVEN_SCORE + fit : SCORES[source] * fit };
      });
  };
}

/** Localities among the venues are whole boroughs as often as not, and a landmark says more. */
const SCORES: Readonly<Record<string, number>> = { 'osm-place': 2.9, landmark: 1.5 };
