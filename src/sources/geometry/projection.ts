import type { Point } from '../../analysis/sphere.js';
import { GeosummlyError } from '../../errors.js';

/** From a file's coordinates to longitude and latitude. NaN where there are none. */
export type Projection = (x: number, y: number) => Point;

/**
 * Null if `crs` is longitude and latitude on WGS 84 already. It is an EPSG code, a PROJ string or WKT. `declaredBy`
 * names the file that gave it; without one it is the user's option.
 */
export async function projectionFrom(crs: string | undefined, declaredBy?: string): Promise<Projection | null> {
  const text = crs?.trim();
  if (!text || /CRS:?84$/i.test(text) || /^GEOGCS\["(GCS_)?WGS[_ ](19)?84"/.test(text)) return null;
  const code = /^(?:[\w:/.]*EPSG[\d:/.]*[:/])?(\d+)$/i.exec(text)?.[1];
  if (code === '4326') return null;
  const { default: proj4 } = await import('proj4');
  try {
    const listed = code && (await import('proj4-list')).default[`EPSG:${code}`]?.[1];
    const converter = proj4(listed || (code ? `EPSG:${code}` : text), 'EPSG:4326');
    return (x, y) => {
      try {
        const [longitude, latitude] = converter.forward([x, y]);
        return [longitude ?? NaN, latitude ?? NaN];
      } catch {
        return [NaN, NaN];
      }
    };
  } catch {
    const cause = `coordinate system "${text.slice(0, 60)}" is not known. Give an EPSG code, a PROJ string or WKT`;
    throw declaredBy
      ? new GeosummlyError('BAD_INPUT', `${declaredBy}: its ${cause} with --crs (--boundary-crs for a boundary).`)
      : new GeosummlyError('BAD_OPTION', `The ${cause}.`);
  }
}
