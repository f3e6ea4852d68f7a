import SchemaBuilder from '@pothos/core';
import type { Geometry } from 'geojson';
import type { Context } from './context.js';

export interface SchemaTypes {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    GeoJSON: { Input: Geometry; Output: Geometry };
    DateTime: { Input: Date; Output: Date };
    Upload: { Input: string; Output: never };
    JSON: { Input: unknown; Output: unknown };
  };
}

/** The builder's view of `SchemaTypes`, for functions that add fields to several types. */
export type Types = PothosSchemaTypes.ExtendDefaultTypes<SchemaTypes>;

export const builder = new SchemaBuilder<SchemaTypes>({ defaultFieldNullability: false });

builder.queryType({ description: 'Regions, their venues, and the summaries that say what kind of place is where.' });
builder.mutationType({ description: 'Changes. Every one needs the token.' });
builder.subscriptionType({ description: 'Events, over server-sent events. Every one needs the token.' });
