import type { Widget } from '../src/app/widget';

export const SAMPLE_WIDGETS: readonly Widget[] = [
  { id: 1, name: 'Brass sprocket', bin: 'A-01', quantity: 240 },
  { id: 2, name: 'Ceramic bearing', bin: 'A-07', quantity: 86 },
  { id: 3, name: 'Copper flange', bin: 'B-02', quantity: 7 },
  { id: 4, name: 'Nylon grommet', bin: 'B-11', quantity: 1250 },
  { id: 5, name: 'Steel torsion spring', bin: 'C-04', quantity: 0 },
  { id: 6, name: 'Walnut dial', bin: 'D-09', quantity: 32 },
];
