import type * as RDF from '@rdfjs/types';
import { GeosummlyError } from '../../errors.js';
import { PREFIXES, term } from '../triples.js';
import { escapeMarkup } from './markup.js';
import { bySubject, type RdfWriter } from './rdf-writer.js';

function reference(node: RDF.Term, attribute: string): string {
  return node.termType === 'BlankNode'
    ? `rdf:nodeID="b${Buffer.from(node.value).toString('hex')}"`
    : `rdf:${attribute}="${escapeMarkup(node.value)}"`;
}

function property({ predicate, object }: RDF.Quad): string {
  const name = /[A-Za-z_][\w.-]*$/.exec(predicate.value);
  if (!name)
    throw new GeosummlyError('BAD_INPUT', `RDF/XML cannot express the predicate <${predicate.value}>. Ask for Turtle.`);
  const open = `  <${name[0]} xmlns="${escapeMarkup(predicate.value.slice(0, name.index))}"`;
  if (object.termType !== 'Literal') return `${open} ${reference(object, 'resource')}/>\n`;
  const { value, language, datatype } = object;
  const type = datatype.equals(term('xsd:string')) ? '' : ` rdf:datatype="${escapeMarkup(datatype.value)}"`;
  return `${open}${language ? ` xml:lang="${language}"` : type}>${escapeMarkup(value)}</${name[0]}>\n`;
}

export function rdfXmlWriter(): RdfWriter {
  return {
    start: `<?xml version="1.0" encoding="utf-8"?>\n<rdf:RDF xmlns:rdf="${PREFIXES.rdf}">\n`,
    write: (triples) =>
      bySubject(triples)
        .map(
          (group) =>
            `<rdf:Description ${reference(group[0].subject, 'about')}>\n${group.map(property).join('')}</rdf:Description>\n`,
        )
        .join(''),
    end: () => '</rdf:RDF>\n',
  };
}
