import type { Box } from '../../analysis/box.js';
import type { Source } from '../../types/venues.js';
import { jsonOf } from '../http/failures.js';
import { ProviderError, type Outgoing, type Policy } from '../http/request.js';
import { member } from '../json-values.js';
import { sparqlBindings } from '../places/sparql-binding.js';
import { addressOf, degrees, type Gateway } from './gateway.js';

const PLACEHOLDER = /\{\{\s*(west|south|east|north)\s*\}\}/g;
/** A longer address is refused by many servers, so a longer query is posted. */
const MAX_ADDRESS = 2000;

/** The places of the 3cixty knowledge base in a box, from all its publishers. */
export const THREE_CIXTY_QUERY = `PREFIX dul: <http://www.ontologydesignpatterns.org/ont/dul/DUL.owl#>
PREFIX geo: <http://www.w3.org/2003/01/geo/wgs84_pos#>
PREFIX location: <http://data.linkedevents.org/def/location#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
SELECT DISTINCT ?s ?label ?category ?latitude ?longitude WHERE {
  GRAPH ?graph {
    ?s a dul:Place ; geo:location ?point .
    ?point geo:lat ?latitude ; geo:long ?longitude .
    OPTIONAL { ?s rdfs:label ?label }
    OPTIONAL { ?s location:businessTypeTop ?category }
  }
  FILTER (xsd:double(?longitude) >= {{west}} && xsd:double(?longitude) <= {{east}})
  FILTER (xsd:double(?latitude) >= {{south}} && xsd:double(?latitude) <= {{north}})
}`;

/** Any endpoint, with a SELECT in which {{west}}, {{south}}, {{east}} and {{north}} may stand for the box. */
export function sparqlGateway(url: string, template: string, source: Source, policy: Policy): Gateway {
  const limit = Number(/\bLIMIT\s+(\d+)\s*$/i.exec(template)?.[1] ?? Infinity);
  return {
    ...{ policy, source, terms: null, tileMetres: Infinity },
    takesBox: template.search(PLACEHOLDER) >= 0,
    request(box) {
      const query = template.replace(PLACEHOLDER, (_, side: keyof Box) => degrees(box[side]));
      const address = addressOf(url, '', { query });
      const accept = 'application/sparql-results+json';
      const outgoing: Outgoing =
        address.length <= MAX_ADDRESS
          ? { url: address, headers: { accept } }
          : {
              url,
              method: 'POST',
              body: new URLSearchParams({ query }).toString(),
              headers: { accept, 'content-type': 'application/x-www-form-urlencoded' },
            };
      return {
        ...outgoing,
        version: 'sparql:1',
        read(reply) {
          // Virtuoso answers 200 with what it had when time ran out, or at its row limit, and says so in headers.
          if (reply.headers.get('x-sql-state') === 'S1TAT')
            throw new ProviderError('the query timed out, and its results are incomplete', { transient: true });
          const items = member(jsonOf(reply), 'results', 'bindings');
          if (!Array.isArray(items)) throw new ProviderError('its reply is not the result of a SELECT');
          return {
            items,
            isFull: items.length >= Math.min(limit, Number(reply.headers.get('x-sparql-maxrows') ?? Infinity)),
          };
        },
      };
    },
    identify: (item) => JSON.stringify(item),
    mapper: sparqlBindings,
  };
}
