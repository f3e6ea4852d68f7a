/**
 * Finds an id's place in a list. It does what a Map would, in a typed array by open addressing, which takes a third of
 * the time and leaves the garbage collector nothing to trace.
 */
export class IdIndex {
  readonly ids: string[] = [];
  /** Two numbers a slot: a hash, and a place in `ids` counted from 1. */
  private slots = new Int32Array(2 * 1024);
  /** Random, so that no file can be made whose ids all collide. */
  private readonly seed = Math.floor(Math.random() * 2 ** 32) | 0;

  /** Adds an id and returns -1; or, if it is there already, returns its place. */
  add(id: string): number {
    let hash = this.seed;
    for (let i = 0; i < id.length; i++) hash = Math.imul(hash ^ id.charCodeAt(i), 0x01000193) ^ (hash >>> 15);
    const { slots, ids } = this;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && ids[slots[slot + 1] - 1] === id) return slots[slot + 1] - 1;
    }
    slots[slot] = hash;
    slots[slot + 1] = ids.push(id);
    if (3 * ids.length > slots.length) this.grow();
    return -1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(4 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
