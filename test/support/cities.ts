/** A small seeded generator (mulberry32), so that generated venues are the same in every run. */
export function seeded(seed: number) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const TOWN_CATEGORIES = ['Food', 'Nightlife Spot', 'Shop & Service', 'College & University'];

export interface TestVenue {
  id: string;
  name: string;
  latitude: number;
  longitude: number;
  category: string;
  checkins: number;
}

/**
 * A square town, 0.1° a side from its south-west corner: venues of every category spread evenly, and `side` × `side`
 * tight districts of 40 venues that take the categories in turn.
 */
export function town({ west = 9, south = 45, side = 3, background = 1500, seed = 1 } = {}): TestVenue[] {
  const random = seeded(seed);
  const venues: TestVenue[] = [];
  const add = (x: number, y: number, category: string) =>
    venues.push({
      id: `v${venues.length + 1}`,
      name: `Venue ${venues.length + 1}`,
      latitude: Number((south + 0.1 * y).toFixed(6)),
      longitude: Number((((west + 0.1 * x + 540) % 360) - 180).toFixed(6)),
      category,
      checkins: Math.floor(random() * 100),
    });
  for (let i = 0; i < background; i++) add(random(), random(), TOWN_CATEGORIES[Math.floor(random() * 4)]);
  for (let district = 0; district < side * side; district++) {
    const [x, y] = [district % side, Math.floor(district / side)].map((place) => (place + 0.5) / side);
    for (let i = 0; i < 40; i++)
      add(x + ((random() - 0.5) * 0.2) / side, y + ((random() - 0.5) * 0.2) / side, TOWN_CATEGORIES[district % 4]);
  }
  return venues;
}

export function toCsv(rows: object[]): string {
  const field = (value: unknown) =>
    /[",\r\n]/.test(String(value)) ? `"${String(value).replaceAll('"', '""')}"` : value;
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => `${row.map(field).join(',')}\n`).join('');
}

/** The boxes and grids with which the paper's authors sampled their cities. */
export const AUTHORS_GRIDS = {
  milan: { bbox: '9.011490619692509,45.35668565341512,9.312688264185255,45.567794914783256', grid: 100 },
  turin: { bbox: '7.630176544189453,45.04393354716772,7.734889984130859,45.10975600522702', grid: 20 },
  heraklion: { bbox: '25.109596252441,35.2773249,25.192337036133,35.344815237811', grid: 16 },
  trentino: { bbox: '10.914315493899755,45.672795442796335,11.831262564937385,46.53633684901995', grid: 182 },
};

export function boxOf(bbox: string) {
  const [west, south, east, north] = bbox.split(',').map(Number);
  return { west, south, east, north };
}
