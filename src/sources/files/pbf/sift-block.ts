// Finds the wanted elements of a block. It builds no object or text for any, since most are not wanted.

import { PbfReader } from 'pbf';
import { NumberColumn } from '../../number-column.js';
import type { OsmQuery } from '../osm-scan.js';
import { SortedIds } from '../sorted-ids.js';
import { contentOf, type PackedBlock } from './blocks.js';

/** The fields of a group that hold elements. */
export const [NODE, DENSE_NODES, WAY, RELATION] = [1, 2, 3, 4];
/**
 * A pick is so many numbers: its field, its place among the block's elements, and where it starts in `content`. Then a dense
 * node, of which only the tags lie there, has its id and its coordinates. Any other element has where it ends.
 */
export const PICK_LENGTH = 6;
/** The first few that are not wanted are picked all the same, so that a report can say where they stand. */
const EXAMPLES = 5;

export interface SiftedBlock {
  readonly content: Uint8Array;
  readonly picks: Float64Array;
  /** Where each text of the string table starts and ends. */
  readonly texts: Int32Array;
  /** By text: 1 for the keys that are read. */
  readonly isRead: Uint8Array;
  readonly elementCount: number;
  /** The tagged elements that were left out. */
  readonly passedOver: number;
  readonly has: { readonly node: boolean; readonly way: boolean };
  /** In nanodegrees: a coordinate is its offset plus the granularity times the stored value. */
  readonly scale: { readonly granularity: number; readonly longitude: number; readonly latitude: number };
}

export function siftBlock(block: PackedBlock, query: OsmQuery): SiftedBlock {
  return new Sifter(contentOf(block), query).sift();
}

/** The end of the bytes whose length stands next. */
export function endOf(pbf: PbfReader): number {
  const end = pbf.readVarint() + pbf.pos;
  if (end > pbf.length) throw new Error('a field is longer than its block');
  return end;
}

class Sifter {
  private readonly pbf: PbfReader;
  private readonly picks = new NumberColumn();
  private readonly texts: number[] = [];
  private readonly has = { node: false, way: false };
  /** By text: a bit for each key that `query.anyOf` names. `needs` has the bits of each of its sets. */
  private bitOfText = new Int32Array(0);
  private needs: number[] | null = null;
  private count = 0;
  private unwanted = 0;
  private readonly ids: SortedIds | null;

  constructor(
    private readonly content: Uint8Array,
    private readonly query: OsmQuery,
  ) {
    this.pbf = new PbfReader(content);
    this.ids = query.wanted !== 'tagged' && query.ids ? new SortedIds(query.ids) : null;
  }

  sift(): SiftedBlock {
    const { pbf, content, has } = this;
    const scale = { granularity: 100, longitude: 0, latitude: 0 };
    const groups: [start: number, end: number][] = [];
    pbf.readFields((field) => {
      if (field === 1 && this.query.wanted === 'tagged') this.findTexts(endOf(pbf));
      else if (field === 2) groups.push(this.span());
      else if (field === 17) scale.granularity = pbf.readVarint();
      else if (field === 19) scale.latitude = pbf.readVarint(true);
      else if (field === 20) scale.longitude = pbf.readVarint(true);
    }, null);
    const isRead = this.markKeys();
    for (const [start, end] of groups) this.siftGroup(start, end);
    const [picks, texts] = [this.picks.values, new Int32Array(this.texts)];
    const passedOver = Math.max(0, this.unwanted - EXAMPLES);
    return { content, picks, texts, isRead, elementCount: this.count, passedOver, has, scale };
  }

  /** Moves past the bytes that stand next. */
  private span(): [start: number, end: number] {
    const end = endOf(this.pbf);
    const start = this.pbf.pos;
    this.pbf.pos = end;
    return [start, end];
  }

  private findTexts(end: number): void {
    const { pbf, texts } = this;
    while (pbf.pos < end) {
      // Every field of the string table is a text.
      pbf.readVarint();
      const textEnd = endOf(pbf);
      texts.push(pbf.pos, textEnd);
      pbf.pos = textEnd;
    }
  }

  private markKeys(): Uint8Array {
    const { texts, content, query } = this;
    const isRead = new Uint8Array(texts.length / 2);
    if (query.wanted !== 'tagged' || !query.sieve) return isRead.fill(1);
    const { anyOf, alsoRead } = query.sieve;
    const deciding = [...new Set(anyOf.flat())];
    // Keys beyond 31 share bits, which only lets more through.
    const bitOf = (key: string): number => 1 << (deciding.indexOf(key) % 31);
    this.needs = anyOf.map((keys) => keys.reduce((bits, key) => bits | bitOf(key), 0));
    this.bitOfText = new Int32Array(isRead.length);
    const keys = [...deciding, ...alsoRead].map((key) => ({ key, bytes: Buffer.from(key) }));
    const keysOfLength: (typeof keys | undefined)[] = [];
    for (const key of keys) (keysOfLength[key.bytes.length] ??= []).push(key);
    for (let text = 0; text < isRead.length; text++) {
      const start = texts[2 * text];
      const found = keysOfLength[texts[2 * text + 1] - start]?.find(({ bytes }) => standsAt(content, start, bytes));
      if (!found) continue;
      isRead[text] = 1;
      if (deciding.includes(found.key)) this.bitOfText[text] = bitOf(found.key);
    }
    return isRead;
  }

  private siftGroup(start: number, end: number): void {
    const { pbf, query, has } = this;
    for (pbf.pos = start; pbf.pos < end;) {
      const tag = pbf.readVarint();
      const field = tag >> 3;
      if (field < NODE || field > RELATION) {
        pbf.skip(tag);
        continue;
      }
      const elementEnd = endOf(pbf);
      has.node ||= field <= DENSE_NODES;
      has.way ||= field === WAY;
      if (query.wanted === 'tagged' || (query.wanted === 'node' ? field <= DENSE_NODES : field === WAY)) {
        if (field === DENSE_NODES) this.siftDenseNodes(elementEnd);
        else this.siftElement(field, elementEnd);
      }
      pbf.pos = elementEnd;
    }
  }

  private siftElement(field: number, end: number): void {
    const { pbf, bitOfText } = this;
    const start = pbf.pos;
    let id = 0;
    let isTagged = false;
    let bits = 0;
    while (pbf.pos < end) {
      const tag = pbf.readVarint();
      if (tag >> 3 === 1) {
        id = field === NODE ? pbf.readSVarint() : pbf.readVarint(true);
      } else if (tag >> 3 === 2) {
        const keysEnd = packedEnd(pbf, tag);
        isTagged ||= pbf.pos < keysEnd;
        while (pbf.pos < keysEnd) bits |= bitOfText[pbf.readVarint()];
      } else {
        pbf.skip(tag);
      }
    }
    this.count++;
    if (this.isWanted(id, isTagged, bits)) this.pick(field, start, end, 0, 0);
  }

  /** Ids and coordinates are stored as differences from the one before. Each node's keys and values alternate, and a 0 ends them. */
  private siftDenseNodes(end: number): void {
    const { pbf, bitOfText, content } = this;
    const spans = new Map<number, [start: number, end: number]>();
    pbf.readFields((field) => void spans.set(field, this.span()), null, end);
    const [ids, latitudes, longitudes, tags] = [1, 8, 9, 10].map((field) => {
      const [start, last] = spans.get(field) ?? [0, 0];
      return Object.assign(new PbfReader(content), { pos: start, length: last });
    });
    const readsTags = this.query.wanted === 'tagged';
    for (let id = 0, latitude = 0, longitude = 0; ids.pos < ids.length;) {
      id += ids.readSVarint();
      latitude += latitudes.readSVarint();
      longitude += longitudes.readSVarint();
      const tagsStart = tags.pos;
      let isTagged = false;
      let bits = 0;
      while (readsTags && tags.pos < tags.length) {
        const key = tags.readVarint();
        if (key === 0) break;
        tags.readVarint();
        isTagged = true;
        bits |= bitOfText[key];
      }
      this.count++;
      if (this.isWanted(id, isTagged, bits)) this.pick(DENSE_NODES, isTagged ? tagsStart : -1, id, longitude, latitude);
    }
    if (latitudes.pos !== latitudes.length || longitudes.pos !== longitudes.length)
      throw new Error('nodes and their positions differ in number');
  }

  /** See `PICK_LENGTH`. */
  private pick(field: number, start: number, idOrEnd: number, longitude: number, latitude: number): void {
    const { picks } = this;
    picks.push(field);
    picks.push(this.count);
    picks.push(start);
    picks.push(idOrEnd);
    picks.push(longitude);
    picks.push(latitude);
  }

  private isWanted(id: number, isTagged: boolean, bits: number): boolean {
    const { query, needs } = this;
    if (query.wanted !== 'tagged') return !this.ids || this.ids.indexOf(id) >= 0;
    if (!isTagged || !needs) return isTagged;
    for (let i = 0; i < needs.length; i++) if ((bits & needs[i]) === needs[i]) return true;
    this.unwanted++;
    return this.unwanted <= EXAMPLES;
  }
}

function standsAt(content: Uint8Array, start: number, bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (content[start + i] !== bytes[i]) return false;
  return true;
}

/** Where the numbers of a repeated field end. A writer may also store each by itself. */
export function packedEnd(pbf: PbfReader, tag: number): number {
  return (tag & 7) === 2 ? endOf(pbf) : pbf.pos + 1;
}
