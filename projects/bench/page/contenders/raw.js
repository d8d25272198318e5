/** The limit: it serialises each entity to a key of its own, and does nothing else. */
export function raw(onChange) {
  const getById = (id) => JSON.parse(localStorage.getItem(id));
  const put = (entity) => localStorage.setItem(entity.id, JSON.stringify(entity));
  const hear = ({ newValue }) => onChange(JSON.parse(newValue));
  addEventListener('storage', hear);
  return {
    addMany: (entities) => entities.forEach(put),
    add: put,
    replace: put,
    remove: (id) => localStorage.removeItem(id),
    getById,
    getAll: () => Object.keys(localStorage).map(getById),
    close: () => removeEventListener('storage', hear),
  };
}
