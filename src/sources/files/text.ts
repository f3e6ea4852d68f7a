import { badFile, type InputFile } from './input-file.js';

function encodingOf(head: Buffer): string {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  return 'utf-8';
}

/** The start of the file as text, to recognise the format by. */
export function headText(file: InputFile): string {
  return new TextDecoder(encodingOf(file.head)).decode(file.head);
}

/** The file as text without its byte-order mark, a piece at a time. */
export async function* readText(file: InputFile): AsyncGenerator<string> {
  const decoder = new TextDecoder(encodingOf(file.head), { fatal: true });
  try {
    for await (const bytes of file.bytes()) yield decoder.decode(bytes, { stream: true });
    yield decoder.decode();
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw badFile(file.name, null, 'the text is not UTF-8. Save it as UTF-8.');
  }
}
