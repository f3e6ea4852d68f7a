import type { Quad, Term } from 'n3';
import type { Document } from '../../rdf/documents.js';
import { escapeMarkup } from '../../rdf/formats/markup.js';
import { bySubject } from '../../rdf/formats/rdf-writer.js';
import type { Iris } from '../../rdf/iris.js';
import { compact, PREFIXES, term } from '../../rdf/triples.js';
import { outline } from './outline.js';
import { link, page } from './page.js';

const NAMES = [term('rdfs:label'), term('skos:prefLabel'), term('dcterms:title')];
/** Values of one property beyond this many are folded away. */
const SHOWN = 12;

const STYLE = `<style>
dl { display: grid; grid-template-columns: minmax(8rem, 14rem) minmax(0, 1fr); margin: 0 }
dt, dd { margin: 0; padding: .25rem .5rem .25rem 0; border-top: 1px solid #eceef2; overflow-wrap: anywhere }
dd span { white-space: pre-wrap } ul { margin: 0; padding: 0; list-style: none } summary { cursor: pointer; color: #5a6474 }
svg { width: 12rem; margin: .5rem 0; fill: #0b5cad26; fill-rule: evenodd; stroke: #0b5cad; stroke-width: 1.5 }
:target > h2 { background: #fff3c4 }
</style>`;

/** A document as a page: a section for each subject, with an anchor for each fragment IRI. */
export function documentPage(
  iris: Iris,
  { address, triples }: Document,
  formats: readonly { suffix: string; type: string }[],
): string {
  const isName = ({ predicate }: Quad): boolean => NAMES.some((name) => name.equals(predicate));
  const names = new Map(triples.filter(isName).map(({ subject, object }) => [subject.value, object.value]));

  const short = (target: string): string => {
    if (target.startsWith(`${address}#`)) return target.slice(address.length);
    return target.startsWith(`${iris.base}/`) ? target.slice(iris.base.length + 1) : compact(target);
  };
  // Our terms are shown where they are served, since their own address need not redirect here.
  const anchor = (target: string, text = short(target)): string =>
    link(
      target.replace(/^https:\/\/w3id\.org\/geosummly(?=#|$)/, () => iris.vocabulary),
      text,
    );
  const value = (object: Term): string => {
    if (object.termType === 'Literal') return `<span>${escapeMarkup(object.value)}</span>`;
    const name = names.get(object.value);
    return name
      ? `${anchor(object.value, name)} <small>${escapeMarkup(short(object.value))}</small>`
      : anchor(object.value);
  };
  const list = (objects: Term[]): string => `<ul>${objects.map((object) => `<li>${value(object)}</li>`).join('')}</ul>`;
  const table = (group: Quad[]): string => {
    const rows = [...new Set(group.map(({ predicate }) => predicate.value))].map((predicate) => {
      const objects = group.filter((triple) => triple.predicate.value === predicate).map(({ object }) => object);
      const rest = objects.slice(SHOWN);
      const more = rest.length > 0 ? `<details><summary>${rest.length} more</summary>${list(rest)}</details>` : '';
      return `<dt>${anchor(predicate)}</dt><dd>${list(objects.slice(0, SHOWN))}${more}</dd>`;
    });
    return `<dl>\n${rows.join('\n')}\n</dl>`;
  };
  const id = (subject: string): string =>
    subject.startsWith(`${address}#`) || subject.startsWith(PREFIXES.gs)
      ? ` id="${escapeMarkup(subject.split('#')[1])}"`
      : '';

  const [main, ...others] = bySubject(triples);
  const subject = main[0].subject.value;
  const title = names.get(subject) ?? short(subject);
  const shape = triples.find(({ predicate }) => predicate.equals(term('geo:asWKT')));
  // A subject that has only a name is there to label a link.
  const sections = others
    .filter((group) => !group.every(isName))
    .map(
      (group) =>
        `<section${id(group[0].subject.value)}><h2>${anchor(group[0].subject.value)}</h2>${table(group)}</section>`,
    );
  return page(
    iris,
    title,
    STYLE +
      formats
        .map(({ suffix, type }) => `\n<link rel="alternate" type="${type}" href="${escapeMarkup(address)}.${suffix}">`)
        .join(''),
    `<h1${id(subject)}>${escapeMarkup(title)}</h1>
<p><code>${escapeMarkup(subject)}</code><br>Also as ${formats.map(({ suffix }) => link(`${address}.${suffix}`, `.${suffix}`)).join(' ')}</p>
${outline(shape?.object.value ?? '')}
${[table(main), ...sections].join('\n')}`,
  );
}
