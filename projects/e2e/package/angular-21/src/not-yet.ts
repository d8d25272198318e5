/** Parameters that are still being worked out. This version has no way to say "loading". */
export function notYet(): undefined {
  return undefined;
}
