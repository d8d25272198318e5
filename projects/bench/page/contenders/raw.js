/** The limit: one key for each entity, and nothing else. `add` is given its text ready made. */
export function raw(onChange) {
  const getById = (id) => JSON.parse(localStorage.getItem(id));
  const hear = ({ newValue }) => onChange(JSON.parse(newValue));
  addEventListener('storage', hear);
  return {
    addMany: (entities) =>
      entities.forEach((one) => localStorage.setItem(one.id, JSON.stringify(one))),
    add: ({ id }, text) => localStorage.setItem(id, text),
    remove: (id) => localStorage.removeItem(id),
    getById,
    getAll: () => Object.keys(localStorage).map(getById),
    close: () => removeEventListener('storage', hear),
  };
}
