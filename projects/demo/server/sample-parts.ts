import type { Part } from '../src/app/catalogue/part';

const MATERIALS = 'Aluminium Brass Bronze Ceramic Copper Iron Nickel Nylon Steel Titanium';
const KINDS = 'bearing bolt bushing flange gasket hinge nut pin rivet washer';
const LARGEST_SIZE = 50;

/** 5,000 parts: each kind, in each material and size. */
export function sampleParts(): Part[] {
  const parts: Part[] = [];
  for (let size = 1; size <= LARGEST_SIZE; size++) {
    for (const material of MATERIALS.split(' ')) {
      for (const kind of KINDS.split(' ')) {
        const id = parts.length + 1;
        parts.push({ id, name: `${material} ${kind}, ${size} mm`, quantity: (id * 379) % 997 });
      }
    }
  }
  return parts;
}
