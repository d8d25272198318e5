import { SourceMap } from 'node:module';

const LIBRARY = 'projects/ngx-entity-storage/';

/** How many characters of a bundle come from each of the library's source files. */
export function shippedSources({ code, map }) {
  // A map lists the files that were shaken out too, so only its mappings can tell.
  const mappings = new SourceMap(map);
  const sizes = new Map();
  code.split('\n').forEach((text, line) => {
    for (let column = 0; column < text.length; column++) {
      const file = mappings.findEntry(line, column).originalSource?.split(LIBRARY)[1];
      if (file) sizes.set(file, (sizes.get(file) ?? 0) + 1);
    }
  });
  return sizes;
}
