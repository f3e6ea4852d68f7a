import { readFileSync } from 'node:fs';
import { isEnumType, printSchema } from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/graphql/schema.js';

test('schema.graphql is current (npm run schema writes it)', () => {
  expect(readFileSync('schema.graphql', 'utf8')).toBe(`${printSchema(schema)}\n`);
});

test('every type, field, argument and enum value has a description', () => {
  const parts = Object.values(schema.getTypeMap())
    .filter(({ name }) => !name.startsWith('__'))
    .flatMap((type) => {
      const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
      return [type, ...members.flatMap((member) => [member, ...(member.args ?? [])])].map((part) => ({ type, part }));
    });
  expect(parts.length).toBeGreaterThan(200);
  expect(parts.filter(({ part }) => !part.description).map(({ type, part }) => `${type.name}: ${part.name}`)).toEqual(
    [],
  );
});
