export interface Widget {
  readonly id: number;
  readonly name: string;
  readonly bin: string;
  readonly quantity: number;
}

export function isWidget(value: unknown): value is Widget {
  const { id, name, bin, quantity } = Object(value) as Record<keyof Widget, unknown>;
  return (
    typeof id === 'number' &&
    typeof name === 'string' &&
    typeof bin === 'string' &&
    typeof quantity === 'number'
  );
}
