/** The 32-bit FNV-1a of a text's UTF-16 units. Stored formats depend on it. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x1000193);
  }
  return hash >>> 0;
}
