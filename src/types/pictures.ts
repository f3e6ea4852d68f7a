/** By file extension, with its media type. */
export const PICTURE_TYPES = { svg: 'image/svg+xml', png: 'image/png', html: 'text/html; charset=utf-8' } as const;

export type PictureFormat = keyof typeof PICTURE_TYPES;
export const PICTURE_FORMATS = Object.keys(PICTURE_TYPES) as PictureFormat[];

/** The format that a file's name asks for, if it is a picture's. */
export function pictureFormatOf(path: string): PictureFormat | undefined {
  return PICTURE_FORMATS.find((format) =>
    path
      .toLowerCase()
      .replace(/\.htm$/, '.html')
      .endsWith(`.${format}`),
  );
}
