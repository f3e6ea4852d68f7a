export interface DistrictTime {
  /** The label of the districts; null for the time outside all of them. */
  readonly label: string | null;
  readonly hours: number;
  readonly placeCount: number;
}

/** Adds up the hours of places by the kind of district that each lies in, the most hours first. */
export function timeByDistrict(
  places: readonly { readonly label: string | null; readonly hours: number }[],
): DistrictTime[] {
  const totals = new Map<string | null, DistrictTime>();
  for (const { label, hours } of places) {
    const before = totals.get(label);
    totals.set(label, { label, hours: (before?.hours ?? 0) + hours, placeCount: (before?.placeCount ?? 0) + 1 });
  }
  return [...totals.values()].sort((a, b) => b.hours - a.hours);
}
