/** The value that an input's name stands for: `lines[0].qty`, or `lines[0][qty]`. */
function valueAt(json: unknown, name: string): unknown {
  const keys = name.match(/[^.[\]]+/g) ?? [];
  return keys.reduce((inner, key) => (inner as Record<string, unknown> | undefined)?.[key], json);
}

function fillInput(input: HTMLInputElement, value: unknown, texts: string[]): void {
  const [text = ''] = texts;
  if (input.type === 'checkbox' && typeof value === 'boolean') input.checked = value;
  else if (input.type === 'checkbox' || input.type === 'radio')
    input.checked = texts.includes(input.value);
  // These two take no zone, and embody reads them as UTC.
  else if (input.type === 'datetime-local') input.value = text.replace(/Z$/, '');
  else if (input.type === 'date') input.value = text.slice(0, 10);
  else if (input.type !== 'file' && input.type !== 'hidden') input.value = text;
}

/** Shows an instance's JSON in a form's controls, for editing. */
export function fill(form: HTMLFormElement, json: unknown): void {
  type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
  for (const control of form.querySelectorAll<Control>('input, select, textarea')) {
    if (!control.name) continue;
    const value = valueAt(json, control.name);
    const texts = [value ?? []].flat().map(String);
    if (control instanceof HTMLInputElement) fillInput(control, value, texts);
    else if (control instanceof HTMLTextAreaElement) control.value = texts.join('');
    else for (const option of control.options) option.selected = texts.includes(option.value);
  }
}
