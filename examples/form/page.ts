// A form with its errors beside the fields, in two languages. Run it with: npm run start:form
import { fromJSON, toJSON, tryFromForm } from 'embody/mini';
import { fill } from './fill.js';
import { Stay } from './stay.js';
import { i18n, messages } from './texts.js';

const form = document.querySelector('form')!;
const output = form.querySelector('output')!;
const language = document.querySelector<HTMLSelectElement>('#language')!;
let wasSent = false;

// This stands for one that a server has sent.
const lastStay = fromJSON(Stay, {
  name: 'Support',
  guests: 2,
  arrives: '2030-05-01',
  leaves: '2030-05-03',
  room: 'double',
  breakfast: true,
});

function check(): void {
  const result = tryFromForm(Stay, new FormData(form), { blanks: 'absent', messages });
  const errors = result.ok ? {} : result.error.byField();
  for (const input of form.querySelectorAll<HTMLInputElement>('[name]')) {
    const texts = errors[input.name] ?? [];
    input.setAttribute('aria-invalid', String(texts.length > 0));
    document.getElementById(`${input.id}-error`)!.textContent = texts.join(' ');
  }
  // An issue with the whole stay belongs to no input.
  const others = errors[''] ?? [];
  output.textContent = result.ok ? i18n.t('booked', { name: result.value.name }) : others.join(' ');
}

async function translate(): Promise<void> {
  await i18n.changeLanguage(language.value);
  document.documentElement.lang = language.value;
  for (const element of document.querySelectorAll<HTMLElement>('[data-text]')) {
    element.textContent = i18n.t(element.dataset.text!);
  }
  if (wasSent) check();
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  wasSent = true;
  check();
  form.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
});
document.querySelector('#edit')!.addEventListener('click', () => fill(form, toJSON(lastStay)));
language.addEventListener('change', () => void translate());

void i18n.init().then(translate);
