import type { NamedPlace } from '../../analysis/naming/places.js';

/** Bounds the memory of a region as large as a country. */
export const MAX_STREET_WAYS = 500_000;

/** The places of one region. Ways of one name become one street. */
export class PlaceList {
  /** Whether streets were left out, as too many. */
  isOverfull = false;
  private readonly points: NamedPlace[] = [];
  private readonly streets = new Map<string, NamedPlace & { shape: NamedPlace['shape'][number][] }>();
  private wayCount = 0;

  add(place: NamedPlace): void {
    if (place.kind !== 'street') this.points.push(place);
    else if (this.wayCount < MAX_STREET_WAYS) this.addWay(place);
    else this.isOverfull = true;
  }

  list(): NamedPlace[] {
    return [...this.points, ...this.streets.values()];
  }

  private addWay(way: NamedPlace): void {
    const street = this.streets.get(way.name);
    if (street) street.shape.push(...way.shape);
    else this.streets.set(way.name, { ...way, shape: [...way.shape] });
    this.wayCount++;
  }
}
