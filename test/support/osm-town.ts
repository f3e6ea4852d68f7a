import { scratchFile } from './scratch.js';

export const SHORE_LONGITUDE = 9.103;

/** An OpenStreetMap file of the test town: these venues as cafés and shops, on a ground with one of everything. */
export function osmTown(venues) {
  const [nodes, ways] = [[], []];
  const tagsOf = (tags) =>
    Object.entries(tags)
      .map(([k, v]) => `<tag k="${k}" v="${v}"/>`)
      .join('');
  const node = ([lon, lat], tags = {}) =>
    nodes.push(`<node id="${nodes.length + 1}" lon="${lon}" lat="${lat}">${tagsOf(tags)}</node>`);
  const way = (points, tags = {}) => {
    const refs = points.map((point) => `<nd ref="${node(point)}"/>`).join('');
    return ways.push(`<way id="${ways.length + 1}">${refs}${tagsOf(tags)}</way>`);
  };
  const square = (x, y, side) => [
    [x, y],
    [x + side, y],
    [x + side, y + side],
    [x, y + side],
    [x, y],
  ];

  for (const { longitude, latitude, category } of venues)
    node([longitude, latitude], category === 'Food' ? { amenity: 'cafe' } : { shop: 'books' });
  node([9.067, 45.033], { place: 'suburb', name: 'Harbour Side' });
  // Northwards, so the water is to the east.
  way(
    [
      [SHORE_LONGITUDE, 44.98],
      [SHORE_LONGITUDE, 45.05],
      [SHORE_LONGITUDE, 45.12],
    ],
    { natural: 'coastline' },
  );
  way(
    [
      [9, 45.066],
      [9.1, 45.067],
    ],
    { highway: 'primary', name: 'Long Avenue' },
  );
  way(
    [
      [9.066, 45],
      [9.066, 45.1],
    ],
    { highway: 'residential', name: 'Quiet Lane' },
  );
  way(
    [
      [9, 45],
      [9.1, 45.004],
    ],
    { railway: 'rail' },
  );
  way(square(9.03, 45.07, 0.006), { leisure: 'park' });
  // A lake whose shore is two ways that run against each other, around an island.
  const lake = square(9.03, 45.03, 0.01);
  const members = [way(lake.slice(0, 3)), way(lake.slice(2).reverse()), way(square(9.034, 45.034, 0.002))];
  const relation = `<relation id="1">${members.map((ref) => `<member type="way" ref="${ref}"/>`).join('')}${tagsOf({ natural: 'water' })}</relation>`;
  return scratchFile('town.osm', `<osm version="0.6">\n${[...nodes, ...ways, relation].join('\n')}\n</osm>\n`);
}
