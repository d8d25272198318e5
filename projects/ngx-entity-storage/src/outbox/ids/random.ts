/** Random digits. Unlike `crypto.randomUUID`, this also works on plain HTTP. */
export function randomDigits(count: number, base = 16): string {
  const values = crypto.getRandomValues(new Uint32Array(count));
  return Array.from(values, (value) => (value % base).toString(base)).join('');
}

/** A version 4 UUID, which is what some servers demand of an `Idempotency-Key`. */
export function randomUuid(): string {
  return randomDigits(30).replace(/(.{8})(.{4})(.{3})(.{3})/, '$1-$2-4$3-8$4-');
}
