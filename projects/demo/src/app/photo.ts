export const PHOTO_TYPES: readonly string[] = ['image/jpeg', 'image/png', 'image/webp'];

export const MAX_PHOTO_BYTES = 20_000_000;

export interface PhotoLink {
  /** Null if the widget has no photo. */
  readonly url: string | null;
}

export function isPhotoUpload(write: { readonly url: string }): boolean {
  return write.url.endsWith('/photo');
}
