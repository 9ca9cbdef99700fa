/* global document */
// Mounts the recipe's app, and uses it as a person would.
import { createApp } from 'vue';
import App from './src/App.vue';

const headings = [''];

async function nextHeading() {
  const heading = () => document.querySelector('h1')?.textContent ?? '';
  for (let tries = 0; tries < 1000 && heading() === headings.at(-1); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  headings.push(heading());
}

async function useApp() {
  createApp(App).mount('#app');
  await nextHeading();
  const input = document.querySelector('input');
  input.value = 'edited';
  input.dispatchEvent(new Event('input'));
  await nextHeading();
  document.querySelector('button').click();
  await nextHeading();
  return headings.slice(1).join(', ');
}

useApp()
  .catch(String)
  .then((report) => fetch(`/done?${encodeURIComponent(report)}`));
