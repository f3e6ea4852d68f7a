import { parquetMetadataAsync, type AsyncBuffer, type Compressors } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { ParquetFile } from './cells.js';

/** From this size on, a faster decoder repays its start. */
const LARGE_FILE_BYTES = 4 * 2 ** 20;
/** Enough for the footer of a small file. That of a larger one is then fetched to the byte. */
const FIRST_FETCH_BYTES = 2 ** 14;

export async function openParquet(file: AsyncBuffer): Promise<ParquetFile> {
  const metadata = await parquetMetadataAsync(file, { initialFetchSize: FIRST_FETCH_BYTES });
  const hasZstd = metadata.row_groups[0]?.columns.some((column) => column.meta_data?.codec === 'ZSTD');
  return {
    file,
    metadata,
    compressors: hasZstd && file.byteLength > LARGE_FILE_BYTES ? await withFastZstd() : compressors,
  };
}

async function withFastZstd(): Promise<Compressors> {
  const { ZSTDDecoder } = await import('zstddec');
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return { ...compressors, ZSTD: (packed, length) => decoder.decode(packed, length) };
}
