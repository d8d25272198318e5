/** One array: parse, change, stringify, `setItem`. */
export function byHand(onChange) {
  const getAll = () => JSON.parse(localStorage.getItem('widgets') ?? '[]');
  const save = (list) => {
    localStorage.setItem('widgets', JSON.stringify(list));
    onChange(list);
  };
  const hear = ({ key }) => key === 'widgets' && onChange(getAll());
  addEventListener('storage', hear);
  return { ...listMethods(getAll, save), close: () => removeEventListener('storage', hear) };
}

/** A collection over something that can only load and save a whole list. */
export function listMethods(getAll, save) {
  return {
    addMany: (entities) => save([...getAll(), ...entities]),
    add: (entity) => save([...getAll(), entity]),
    replace: (entity) => save(getAll().map((old) => (old.id === entity.id ? entity : old))),
    remove: (id) => save(getAll().filter((entity) => entity.id !== id)),
    getById: (id) => getAll().find((entity) => entity.id === id),
    getAll,
  };
}
