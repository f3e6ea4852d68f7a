import { isAscii, isUtf8 } from 'node:buffer';
import { decoderFor, isEncoding } from './encodings.js';
import { badFile, openInput, type InputFile } from './input-file.js';

/** Null where neither the file nor the user says. */
function knownEncoding({ head, encoding }: InputFile): string | null {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return 'utf-8';
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  if (encoding !== undefined) return encoding;
  // Without a mark, UTF-16 shows in the zero half of each Latin letter.
  const zeros = (parity: number): number => head.subarray(0, 32).filter((b, i) => i % 2 === parity && b === 0).length;
  if (zeros(1) >= 12 && zeros(0) === 0) return 'utf-16le';
  if (zeros(0) >= 12 && zeros(1) === 0) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
  return declared && isEncoding(declared) && !/^utf/i.test(declared) ? declared : null;
}

/** The start of the file as text, to recognise the format by. */
export function headText(file: InputFile): string {
  const encoding = knownEncoding(file) ?? (isUtf8(wholeCharacters(file.head)) ? 'utf-8' : 'windows-1252');
  return decoderFor(encoding, false).decode(file.head, { stream: true });
}

/** Leaves off a last UTF-8 character that may go on in the next piece. */
function wholeCharacters(bytes: Buffer): Buffer {
  let start = bytes.length - 1;
  while (start > 0 && start > bytes.length - 4 && (bytes[start] & 0xc0) === 0x80) start--;
  return bytes[start] >= 0xc0 ? bytes.subarray(0, start) : bytes;
}

/**
 * Western words have an accent here and there. Another script read as Windows-1252 is all accents, and other Latin
 * code pages put signs inside words.
 */
const NOT_WESTERN =
  /[\x80-\x9f\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[a-z][\x82\x84\x86-\x89\xa3\xa5\xb1\xb3\xb9\xbf][a-z]/;

/** A Latin letter or a punctuation mark in UTF-8, which no Western word looks like. */
const UTF8_ACCENT = /[\xc2\xc3\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]/;

/**
 * The file as text without its byte-order mark, a piece at a time. Unmarked text is UTF-8, or Windows-1252 if its first
 * accented bytes are not UTF-8 and it reads like a Western language.
 */
export async function* readText(file: InputFile): AsyncGenerator<string> {
  const known = knownEncoding(file);
  let decoder = decoderFor(known ?? 'utf-8', true);
  let undecided = known === null;
  let guessed = false;
  let [offset, firstAccent] = [0, 0];
  const refuse = async (at: number, cause: string): Promise<never> => {
    const advice = 'Name the encoding with --encoding, such as --encoding windows-1251, or save the file as UTF-8.';
    throw badFile(file.name, await lineAt(file, at), `${cause}. ${advice}`);
  };
  const decode = (bytes?: Buffer): string | null => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      return null;
    }
  };

  for await (const bytes of file.bytes()) {
    if (undecided && isAscii(bytes)) {
      // Several times faster than a decoder.
      yield bytes.toString('latin1');
      offset += bytes.length;
      continue;
    }
    if (undecided) {
      const first = bytes.findIndex((byte) => byte >= 0x80);
      [undecided, firstAccent] = [false, offset + first];
      guessed = !isUtf8(wholeCharacters(bytes.subarray(first, first + 8)));
      if (guessed) {
        decoder = new TextDecoder('windows-1252');
        file.note?.(`${file.name} is not UTF-8 and was read as Windows-1252. If accents look wrong, use --encoding.`);
      }
    }
    if (guessed && UTF8_ACCENT.test(bytes.toString('latin1')))
      await refuse(firstAccent, 'the text mixes UTF-8 with another encoding');
    const foreign = guessed ? bytes.toString('latin1').search(NOT_WESTERN) : -1;
    if (foreign >= 0) await refuse(offset + foreign, 'the text is neither UTF-8 nor Western European');
    yield (
      decode(bytes) ??
      (await refuse(
        offset + firstInvalid(bytes, decoder.encoding),
        `the text is not ${decoder.encoding.toUpperCase()}`,
      ))
    );
    offset += bytes.length;
  }
  // Node 20 decodes Windows-1252 as Latin-1 unless it streams, and there is nothing left to flush from it.
  if (!guessed) yield decode() ?? (await refuse(offset, 'the text ends in the middle of a character'));
}

function firstInvalid(bytes: Buffer, encoding: string): number {
  if (encoding !== 'utf-8') {
    const lines = decoderFor(encoding, false).decode(bytes).split('\uFFFD', 1)[0].split('\n').length;
    let lineStart = 0;
    for (let line = 1; line < lines; line++) lineStart = bytes.indexOf(10, lineStart) + 1;
    return lineStart;
  }
  const text = bytes.toString('utf8');
  return Buffer.byteLength(text.slice(0, Math.max(0, text.indexOf('\uFFFD', 3))));
}

async function lineAt(file: InputFile, offset: number): Promise<number> {
  let line = 1;
  for await (const bytes of file.bytes()) {
    for (const byte of bytes.subarray(0, offset)) if (byte === 10) line++;
    offset -= bytes.length;
    if (offset <= 0) break;
  }
  return line;
}

/** All of a small file, such as a .prj. */
export async function wholeText(file: InputFile): Promise<string> {
  let text = '';
  for await (const piece of readText(file)) {
    text += piece;
    if (text.length > file.limits.recordCharacters) throw badFile(file.name, null, 'the file is too large');
  }
  return text;
}

/** All of a local file that is used in one piece, whatever its encoding. */
export async function readWhole(path: string): Promise<string> {
  let text = '';
  for await (const piece of readText(await openInput({ path, name: path }))) text += piece;
  return text;
}
