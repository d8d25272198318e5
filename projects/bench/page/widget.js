export const idOf = (number) => `w${String(number).padStart(6, '0')}`;

/** An entity of about 200 characters as JSON, with one nested list. */
export function widget(number) {
  return {
    id: idOf(number),
    name: `Widget number ${number}`,
    description: `A zinc-plated part from batch ${number}, for use indoors and outdoors`,
    price: 1.25 + (number % 400),
    stock: number % 97,
    active: number % 3 > 0,
    tags: ['hardware', `aisle-${number % 12}`],
  };
}

export const widgets = (from, count) => Array.from({ length: count }, (_, at) => widget(from + at));
