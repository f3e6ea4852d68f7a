import type { Change, Fields, Picked } from '../../client/index.js';
import { h, type Child } from '../dom.js';
import type { Scene } from './scene.js';
import { api, remember, type Page } from './session.js';
import { notice, row, short, swatch } from './widgets.js';

const SIDE_FIELDS = { id: true, name: true, outline: true, categories: { slug: true } } as const;
const CHANGE_FIELDS = {
  kind: true,
  areaBefore: true,
  areaAfter: true,
  before: SIDE_FIELDS,
  after: SIDE_FIELDS,
} as const satisfies Fields<Change>;

type Shown = Picked<Change, typeof CHANGE_FIELDS>;

const TITLES = { APPEARED: 'New', VANISHED: 'Gone', GREW: 'Larger', SHRANK: 'Smaller' } as const;
const MOST = 40;

/** The largest changes first. */
export function loadChanges(from: string, to: string): Promise<Shown[]> {
  const $ = `from: $from, to: $to, first: ${MOST}, kinds: [${Object.keys(TITLES).join()}]`;
  return remember(`changes ${from} ${to}`, async () => {
    return (await api().query({ changes: { $, ...CHANGE_FIELDS } }, { from: ['ID!', from], to: ['ID!', to] })).changes;
  });
}

export async function changesPanel({ view, go, map }: Page, { summary }: Scene): Promise<Child> {
  const changes = await loadChanges(view.since, summary.id);
  const changeRow = ({ before, after, areaBefore, areaAfter }: Shown): HTMLElement => {
    const sides = [...after, ...before];
    const areas = [areaBefore, areaAfter].filter((area) => area > 0).map(short);
    const onclick = (): void => map?.frame(sides.map(({ outline }) => outline));
    return row(swatch(summary.colourOf(sides[0].categories[0].slug)), sides[0].name, `${areas.join(' → ')} km²`, {
      onclick,
    });
  };
  return [
    h('button', { className: 'link', onclick: () => go({ since: '' }) }, '← All districts'),
    h('h2', { id: 'heading', tabIndex: -1 }, 'What changed'),
    changes.length === 0
      ? notice('No district has appeared, gone, or changed its size by a quarter.')
      : h(
          'p',
          { className: 'soft' },
          changes.length === MOST && `The ${MOST} largest changes. `,
          'Dashed lines show these districts as they were. Two samples of one city differ too, so a small change may be chance.',
        ),
    Object.entries(TITLES).map(([kind, title]) => {
      const ofKind = changes.filter((change) => change.kind === kind);
      return (
        ofKind.length > 0 && [
          h('h3', {}, `${title} (${ofKind.length})`),
          h('ul', { className: 'rows', ariaLabel: title }, ofKind.map(changeRow)),
        ]
      );
    }),
  ];
}
