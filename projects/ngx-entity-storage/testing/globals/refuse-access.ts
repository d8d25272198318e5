/** What reading `localStorage` does in a browser that blocks site data. */
export function refuseAccess(): never {
  throw new DOMException('Access to storage is denied.', 'SecurityError');
}
