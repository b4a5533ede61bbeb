/** What a browser sends for controls that nobody has touched. A choice with nothing selected has an empty option. */
export function postedBack(fields) {
  const textsOf = ({ value, attributes, options }) => {
    if (attributes.disabled) return [];
    if (attributes.type === 'checkbox' && !options) return attributes.checked ? [value] : [];
    const texts = options ? options.filter(({ selected }) => selected).map((it) => it.value) : [value].flat();
    return texts.length || attributes.multiple ? texts : [''];
  };
  return new URLSearchParams(
    Object.values(fields).flatMap((field) => textsOf(field).map((text) => [field.name, text])),
  );
}
