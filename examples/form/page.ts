// A form with its errors beside the fields, in two languages. Run it with: npm run start:form
import { tryFromForm } from 'embody/mini';
import { Stay } from './stay.js';
import { i18n, messages } from './texts.js';

const form = document.querySelector('form')!;
const output = form.querySelector('output')!;
const language = document.querySelector<HTMLSelectElement>('#language')!;
let wasSent = false;

function check(): void {
  const result = tryFromForm(Stay, new FormData(form), { messages });
  const errors = result.ok ? {} : result.error.byField();
  for (const input of form.querySelectorAll('input')) {
    const texts = errors[input.name] ?? [];
    input.setAttribute('aria-invalid', String(texts.length > 0));
    document.getElementById(`${input.id}-error`)!.textContent = texts.join(' ');
  }
  output.textContent = result.ok ? i18n.t('booked', { name: result.value.name }) : '';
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
language.addEventListener('change', () => void translate());

void i18n.init().then(translate);
