import type { Widget } from '../src/app/widget';

export const SAMPLE_WIDGETS: readonly Widget[] = [
  { id: 1, name: 'Brass sprocket', bin: 'A-01', quantity: 240 },
  { id: 2, name: 'Ceramic bearing', bin: 'A-07', quantity: 86 },
  { id: 3, name: 'Copper flange', bin: 'B-02', quantity: 7 },
  { id: 4, name: 'Nylon grommet', bin: 'B-11', quantity: 1250 },
  { id: 5, name: 'Steel torsion spring', bin: 'C-04', quantity: 0 },
  { id: 6, name: 'Walnut dial', bin: 'D-09', quantity: 32 },
];

/** Enough for three pages. */
export const FULL_STOCKROOM: readonly Widget[] = [
  ...SAMPLE_WIDGETS,
  { id: 7, name: 'Aluminium spacer', bin: 'A-03', quantity: 610 },
  { id: 8, name: 'Bronze bushing', bin: 'A-12', quantity: 54 },
  { id: 9, name: 'Cork gasket', bin: 'B-05', quantity: 128 },
  { id: 10, name: 'Felt washer', bin: 'B-08', quantity: 2400 },
  { id: 11, name: 'Glass lens', bin: 'C-01', quantity: 19 },
  { id: 12, name: 'Graphite brush', bin: 'C-06', quantity: 73 },
  { id: 13, name: 'Iron pulley', bin: 'C-10', quantity: 12 },
  { id: 14, name: 'Leather strap', bin: 'D-02', quantity: 45 },
  { id: 15, name: 'Nickel rivet', bin: 'D-04', quantity: 3800 },
  { id: 16, name: 'Oak handle', bin: 'D-11', quantity: 26 },
  { id: 17, name: 'Rubber foot', bin: 'E-03', quantity: 512 },
  { id: 18, name: 'Silicone seal', bin: 'E-07', quantity: 98 },
  { id: 19, name: 'Tin clasp', bin: 'F-02', quantity: 340 },
  { id: 20, name: 'Zinc bracket', bin: 'F-09', quantity: 67 },
];
