/** A `Blob` or a `File` as plain data. */
export interface FileBytes {
  readonly bytes: ArrayBuffer;
  readonly type: string;
  /** Only a `File` has these. */
  readonly file?: { readonly name: string; readonly lastModified: number };
}

/** It rejects if the bytes cannot be read. */
export async function toBytes(blob: Blob): Promise<FileBytes> {
  const bytes = await blob.arrayBuffer();
  if (bytes.byteLength !== blob.size) throw new Error('the file is not whole');
  const { type } = blob;
  if (!(blob instanceof File)) return { bytes, type };
  return { bytes, type, file: { name: blob.name, lastModified: blob.lastModified } };
}

export function fromBytes({ bytes, type, file }: FileBytes): Blob {
  if (!file) return new Blob([bytes], { type });
  return new File([bytes], file.name, { type, lastModified: file.lastModified });
}
