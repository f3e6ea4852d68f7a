import { PAPER, SOFT_TEXT, TEXT } from '../cartography/ground.js';
import { labelSize, LINE_HEIGHT, textWidth, THEME_SIZE } from '../cartography/label-text.js';
import { ink } from '../cartography/palette.js';
import { placeDistricts, type Placed } from '../cartography/placement.js';
import type { Rectangle } from '../cartography/plane-geometry.js';
import { escapeMarkup } from '../rdf/formats/markup.js';
import { counted } from '../text.js';
import type { ClusterFacts } from '../types/summaries.js';
import { cameraOn, type Camera } from './camera.js';
import { drawGround, drawGroundNames } from './draw-ground.js';
import type { Subject } from './picture-data.js';
import { element, halo, pathData, text } from './svg-parts.js';

export const FONT = 'Source Sans 3';
const FONTS = `'${FONT}', 'Segoe UI', 'Helvetica Neue', 'Liberation Sans', Arial, sans-serif`;

// In pixels.
const WIDTH = 1440;
const MAP_HEIGHT = 960;
const MARGIN = 36;
const LABEL_SIZE = 15;
const LEGEND_SIZE = 15;
const LINE = 24;
const SCALE_BAR: Rectangle = [0, MAP_HEIGHT - 56, 290, MAP_HEIGHT];

const DISTRICTS_SHOWN = 25;

/** The map as SVG, with its title, legend, scale bar and credit, and the districts that it shows. */
export function drawSvg(subject: Subject): { svg: string; shown: ClusterFacts[] } {
  const camera = cameraOn(subject, WIDTH - 2 * MARGIN, MAP_HEIGHT);
  const ringsOf = ({ outline }: ClusterFacts): Placed<ClusterFacts>['rings'] =>
    outline.coordinates.map((ring) => ring.map(camera.project));
  const placed = placeDistricts(subject.districts, ringsOf, {
    width: camera.width,
    height: camera.height,
    count: DISTRICTS_SHOWN,
    overlap: 0.3,
    fontSize: LABEL_SIZE,
    withThemes: true,
    reserved: [SCALE_BAR],
  });
  const shown = placed.map(({ district }) => district);

  const legend = drawLegend(subject, shown, 122);
  const mapTop = legend.bottom + 16;
  const credit = wrapWords(`${subject.credit && `Data: ${subject.credit}. `}Made with geosummly.`, camera.width / 13);
  const height = mapTop + MAP_HEIGHT + 18 * credit.length + 26;
  const parts = [
    element('title', {}, escapeMarkup(`${subject.title}: a map of its districts`)),
    element('rect', { width: WIDTH, height, fill: '#fff' }),
    text(subject.title, [MARGIN, 62], {
      'font-size': Math.min(40, camera.width / textWidth(subject.title, true)),
      'font-weight': 700,
    }),
    text(subtitleOf(subject, shown.length), [MARGIN, 91], { 'font-size': 17, fill: SOFT_TEXT }),
    legend.svg,
    element('svg', { x: MARGIN, y: mapTop, width: camera.width, height: MAP_HEIGHT }, drawMap(subject, camera, placed)),
    ...credit.map((line, i) =>
      text(line, [MARGIN, mapTop + MAP_HEIGHT + 24 + 18 * i], { 'font-size': 13, fill: SOFT_TEXT }),
    ),
  ];
  const root = { xmlns: 'http://www.w3.org/2000/svg', width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}` };
  const style = { 'font-family': FONTS, fill: TEXT, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
  return { svg: `${element('svg', { ...root, role: 'img', ...style }, parts.join('\n'))}\n`, shown };
}

function subtitleOf({ districts, summary }: Subject, shownCount: number): string {
  const venues = counted(summary.venueCount, 'venue');
  if (districts.length === 0) return `No district stands out among ${venues}.`;
  const [what, noun] = districts[0].rank
    ? ['Where commerce and leisure gather', 'centre']
    : ['What stands out where', 'district'];
  const all = counted(districts.length, noun);
  return `${what}: ${shownCount < districts.length ? `${shownCount} of ${all}` : all}, found among ${venues}.`;
}

function drawMap(subject: Subject, camera: Camera, placed: readonly Placed<ClusterFacts>[]): string {
  const taken = [SCALE_BAR, ...placed.flatMap(({ label }) => (label ? [label.box] : []))];
  const said = new Set(placed.map(({ district }) => district.placeName));
  return [
    element('rect', { width: camera.width, height: camera.height, fill: PAPER }),
    drawGround(subject, camera),
    // The strongest lies on top.
    ...placed.toReversed().map((each) => drawDistrict(subject, each)),
    drawGroundNames(subject, camera, taken, said),
    ...placed.map((each) => drawLabel(subject, each)),
    drawScaleBar(camera),
  ].join('\n');
}

function shapeStyle({ colourOf, isDashed }: Subject, slug: string): Record<string, string | number | undefined> {
  const colour = colourOf(slug);
  return {
    fill: colour,
    'fill-opacity': 0.33,
    stroke: colour,
    'stroke-width': 1.6,
    'stroke-dasharray': isDashed(slug) ? '5 3' : undefined,
  };
}

function drawDistrict(subject: Subject, { district, rings }: Placed<ClusterFacts>): string {
  const shape = { id: `shape-${district.number}`, d: pathData(rings, true), 'fill-rule': 'evenodd' };
  const title = element('title', {}, escapeMarkup(district.name));
  return element('path', { ...shape, ...shapeStyle(subject, district.categories[0]) }, title);
}

function drawLabel({ colourOf }: Subject, { district, label }: Placed<ClusterFacts>): string {
  if (!label) return '';
  const [x, y] = label.anchor;
  let top = y - labelSize(label, LABEL_SIZE)[1] / 2;
  const line = (words: string, size: number, style: Record<string, string | number>): string => {
    top += size * LINE_HEIGHT;
    // The baseline lies a quarter of the line above its foot.
    return text(words, [x, top - 0.26 * size], { 'font-size': size, ...style });
  };
  const lines = [
    ...label.place.map((words) => line(words, LABEL_SIZE, { 'font-weight': 700 })),
    ...label.theme.map((words) =>
      line(words, LABEL_SIZE * THEME_SIZE, { fill: ink(colourOf(district.categories[0])) }),
    ),
  ];
  return element('g', { class: 'label', 'text-anchor': 'middle', ...halo(3, '#fff') }, lines.join(''));
}

/** The colours on the map, in rows from the baseline `top` on. */
function drawLegend(subject: Subject, shown: readonly ClusterFacts[], top: number): { svg: string; bottom: number } {
  const leaders = new Map(shown.toReversed().map((district) => [district.categories[0], district]));
  let [x, y] = [MARGIN, top];
  const entries = [...new Set(shown.map(({ categories }) => categories[0]))].map((slug) => {
    const { categories, label, rank } = leaders.get(slug) as ClusterFacts;
    const name = rank ? `Led by ${subject.nameOf(slug)}` : categories.length === 1 ? label : subject.nameOf(slug);
    const width = 24 + LEGEND_SIZE * textWidth(name) + 14;
    if (x + width > WIDTH - MARGIN && x > MARGIN) [x, y] = [MARGIN, y + LINE];
    const swatch = element('rect', { x: x + 1, y: y - 13, width: 16, height: 16, rx: 4, ...shapeStyle(subject, slug) });
    const entry = swatch + text(name, [x + 24, y]);
    x += width;
    return entry;
  });
  return { svg: element('g', { class: 'legend', 'font-size': LEGEND_SIZE }, entries.join('')), bottom: y };
}

/** The longest round length that fits in 200 pixels. */
function drawScaleBar({ metresPerPixel, height }: Camera): string {
  const most = 200 * metresPerPixel;
  const decade = 10 ** Math.floor(Math.log10(most));
  const metres = decade * ([5, 2, 1].find((factor) => factor * decade <= most) ?? 1);
  const [left, y, length] = [18, height - 20, metres / metresPerPixel];
  const bar = element('path', {
    d: `M${left} ${y - 6}v6h${length.toFixed(1)}v-6`,
    fill: 'none',
    stroke: TEXT,
    'stroke-width': 1.4,
  });
  const words = metres >= 1000 ? `${metres / 1000} km` : `${metres} m`;
  return element(
    'g',
    { class: 'scale' },
    bar + text(words, [left + length + 8, y + 1], { 'font-size': 13, ...halo(3) }),
  );
}

/** Into lines of at most so many ems. */
function wrapWords(words: string, ems: number): string[] {
  const lines: string[] = [];
  for (const word of words.split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer) <= ems) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
