import type { MessageFunction } from 'embody/mini';
import { createInstance } from 'i18next';

const en = {
  title: 'Book a stay',
  send: 'Book',
  edit: 'Edit the last stay',
  single: 'Single',
  double: 'Double',
  booked: 'Booked for {{name}}',
  labels: {
    name: 'Name',
    guests: 'Guests',
    arrives: 'Arrival',
    leaves: 'Departure',
    room: 'Room',
    breakfast: 'Breakfast',
  },
  missing: 'Fill in “{{label}}”',
  invalid: 'Check “{{label}}”',
  type: { integer: 'Enter a whole number', day: 'Enter a date' },
  leavesTooSoon: 'Choose a day after you arrive',
};

const de: typeof en = {
  title: 'Aufenthalt buchen',
  send: 'Buchen',
  edit: 'Letzten Aufenthalt ändern',
  single: 'Einzelzimmer',
  double: 'Doppelzimmer',
  booked: 'Gebucht für {{name}}',
  labels: {
    name: 'Name',
    guests: 'Gäste',
    arrives: 'Anreise',
    leaves: 'Abreise',
    room: 'Zimmer',
    breakfast: 'Frühstück',
  },
  missing: 'Bitte „{{label}}“ ausfüllen',
  invalid: 'Bitte „{{label}}“ prüfen',
  type: { integer: 'Bitte eine ganze Zahl eingeben', day: 'Bitte ein Datum eingeben' },
  leavesTooSoon: 'Bitte einen Tag nach der Anreise wählen',
};

export const i18n = createInstance({
  lng: 'en',
  resources: { en: { translation: en }, de: { translation: de } },
  // The page shows each text through `textContent`, which needs no escaping.
  interpolation: { escapeValue: false },
});

export const messages: MessageFunction = ({ code, details, message }) => {
  const label = i18n.t([`labels.${details.field?.key}`, 'title']);
  if (code === 'missing') return i18n.t('missing', { label });
  if (code === 'type') return i18n.t([`type.${details.expected}`, 'invalid'], { label });
  if (code === 'constraint' && details.reason === 'fail') return i18n.t(message);
  return i18n.t('invalid', { label });
};
