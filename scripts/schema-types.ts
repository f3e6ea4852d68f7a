import {
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import { METRIC_NAMES } from '../src/analysis/cluster-metrics.js';
import { METHOD_NAMES } from '../src/analysis/methods/methods.js';

const SCALARS: Record<string, string> = {
  ID: 'string',
  String: 'string',
  DateTime: 'string',
  Int: 'number',
  Float: 'number',
  Boolean: 'boolean',
  GeoJSON: 'Geometry',
  JSON: 'unknown',
  Upload: 'Blob',
};

function typeOf(type: GraphQLType): string {
  if (!isNonNullType(type)) return `${required(type)} | null`;
  return required(type.ofType);
}

function required(type: GraphQLType): string {
  if (isListType(type)) return `Array<${typeOf(type.ofType)}>`;
  return SCALARS[String(type)] ?? String(type);
}

/** What the client and the explorer need at run time of lists that they may not import. */
function constants(): string[] {
  const methods = METHOD_NAMES.map((name) => `'${name}'`).join(', ');
  const metrics = METRIC_NAMES.map((name) => `  ${name}: true,\n`).join('');
  return [
    `/** The names of the methods, the default first. */\nexport const METHOD_NAMES = [${methods}] as const;`,
    `/** Selects every metric of a cluster. */\nexport const METRIC_FIELDS = {\n${metrics}} as const;`,
  ];
}

/** A TypeScript type for each enum, object and input of the schema. */
export function schemaTypes(schema: GraphQLSchema): string {
  const declarations = Object.values(schema.getTypeMap()).flatMap((type) => {
    if (type.name.startsWith('__')) return [];
    const head = `/** ${type.description} */\nexport`;
    if (isEnumType(type))
      return `${head} type ${type.name} = ${type
        .getValues()
        .map(({ name }) => `'${name}'`)
        .join(' | ')};`;
    if (!isObjectType(type) && !isInputObjectType(type)) return [];
    const fields = Object.values(type.getFields()).map((field) => {
      const optional = isInputObjectType(type) && (!isNonNullType(field.type) || field.defaultValue !== undefined);
      return `  /** ${field.description} */\n  ${field.name}${optional ? '?' : ''}: ${typeOf(field.type)};\n`;
    });
    return `${head} interface ${type.name} {\n${fields.join('')}}`;
  });
  return `// Generated from the GraphQL schema by \`npm run schema\`.\n\nimport type { Geometry } from 'geojson';\n\n${[...declarations, ...constants()].join('\n\n')}\n`;
}
