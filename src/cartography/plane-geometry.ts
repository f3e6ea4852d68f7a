export type Pixel = [x: number, y: number];
export type Rectangle = [left: number, top: number, right: number, bottom: number];

/** Web Mercator, with the world from 0 to 1. Longitudes past 180° go on past 1. */
export function mercator([longitude, latitude]: readonly number[]): Pixel {
  const sine = Math.sin((Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180);
  return [longitude / 360 + 0.5, 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI)];
}

export function rectangleAround(points: readonly (readonly number[])[]): Rectangle {
  const box: Rectangle = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

export function rectanglesMeet(a: Rectangle, b: Rectangle): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

/** By the even-odd rule, so that holes and separate parts need not be told apart. */
export function ringsHold(rings: readonly (readonly Pixel[])[], [x, y]: Pixel): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const a = ring[i - 1];
      const b = ring[i];
      if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
    }
  }
  return inside;
}

/** The same meridian, written within 180° of `near`. */
export function nearLongitude(longitude: number, near: number): number {
  return longitude - 360 * Math.round((longitude - near) / 360);
}
