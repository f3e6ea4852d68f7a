import { escapeMarkup } from '../../rdf/formats/markup.js';
import type { Iris } from '../../rdf/iris.js';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2430; background: #fff; max-width: 72rem; margin: 0 auto; padding: 0 1rem 3rem }
nav { display: flex; flex-wrap: wrap; gap: .3rem 1.2rem; padding: .8rem 0; border-bottom: 1px solid #d8dce3 }
nav a:first-child { font-weight: 600 }
a { color: #0b5cad; text-decoration: none } a:hover { text-decoration: underline }
h1 { margin: 1rem 0 .2rem; font-size: 1.6rem } h2 { margin: 1.6rem 0 .3rem; font-size: 1.05rem }
h1, h2, dd, code { overflow-wrap: anywhere } small { color: #5a6474 }`;

export function link(address: string, text: string): string {
  return `<a href="${escapeMarkup(address)}">${escapeMarkup(text)}</a>`;
}

/** The frame of every page. `head` and `body` are HTML. */
export function page(iris: Iris, title: string, head: string, body: string): string {
  const places = {
    geosummly: `${iris.base}/`,
    Data: iris.void,
    Categories: iris.categories,
    Vocabulary: iris.vocabulary,
    Shapes: iris.shapes,
    SPARQL: iris.sparql,
  };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
${head}
</head>
<body>
<nav>${Object.entries(places)
    .map(([name, address]) => link(address, name))
    .join(' ')}</nav>
<main>
${body}
</main>
</body>
</html>
`;
}
