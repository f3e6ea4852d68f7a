import { GeosummlyError } from '../../errors.js';
import { builder } from '../builder.js';
import { userError } from '../errors.js';
import { checkGeometry } from '../geometry-input.js';

builder.scalarType('GeoJSON', {
  description:
    'A GeoJSON geometry (RFC 7946), longitude first. A shape that crosses the antimeridian counts its longitudes on past 180. ' +
    'As input it may have 2,000 positions.',
  specifiedByURL: 'https://www.rfc-editor.org/rfc/rfc7946#section-3.1',
  serialize: (geometry) => geometry,
  parseValue(value) {
    try {
      return checkGeometry(value);
    } catch (error) {
      throw error instanceof GeosummlyError ? userError(error) : error;
    }
  },
});

builder.scalarType('DateTime', {
  description: 'An instant in ISO 8601, in UTC.',
  serialize: (date) => date.toISOString(),
  parseValue: (value) => new Date(String(value)),
});

builder.scalarType('JSON', {
  description: 'Any JSON value.',
  serialize: (value) => value,
  parseValue: (value) => value,
});

builder.scalarType('Upload', {
  description: 'A file, sent in a GraphQL multipart request.',
  specifiedByURL: 'https://github.com/jaydenseric/graphql-multipart-request-spec',
  serialize: () => null,
  // The HTTP layer has stored the file and put its id here.
  parseValue: (id) => (typeof id === 'string' ? id : ''),
});
