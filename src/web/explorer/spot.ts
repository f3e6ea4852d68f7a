import type { Polygon } from 'geojson';
import type { View } from './view.js';

/** In metres: some five minutes on foot. */
export const WALK = 400;
const METRES_PER_DEGREE = 111_195;

export interface Spot {
  readonly longitude: number;
  readonly latitude: number;
}

export function spotOf({ spot }: View): Spot | null {
  const [latitude, longitude] = spot.split('/').map(parseFloat);
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { longitude, latitude } : null;
}

export function writeSpot({ longitude, latitude }: Spot): string {
  return `${latitude.toFixed(5)}/${longitude.toFixed(5)}`;
}

export function walkAround({ longitude, latitude }: Spot): Polygon {
  const north = WALK / METRES_PER_DEGREE;
  const east = north / Math.cos((latitude * Math.PI) / 180);
  const ring = Array.from({ length: 49 }, (_, i) => {
    const angle = (2 * Math.PI * (i % 48)) / 48;
    return [longitude + east * Math.cos(angle), latitude + north * Math.sin(angle)];
  });
  return { type: 'Polygon', coordinates: [ring] };
}
