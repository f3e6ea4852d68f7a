// Writes schema.graphql and the client's types from the schema in src/graphql.

import { writeFileSync } from 'node:fs';
import { printSchema } from 'graphql';
import { schema } from '../src/graphql/schema.js';
import { schemaTypes } from './schema-types.js';

writeFileSync('schema.graphql', `${printSchema(schema)}\n`);
writeFileSync('src/client/schema.ts', schemaTypes(schema));
