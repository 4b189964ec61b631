// What every page gains from a script. Forms, dialogs and the menu work without it.
const all = (selector, root = document) => root.querySelectorAll(selector);
const on = (type, selector, handle) => document.addEventListener(type, event => {
  const element = event.target.closest?.(selector);
  if (element) handle(element, event);
});

// Times, in the visitor's own zone.
const language = document.documentElement.lang;
const times = new Intl.DateTimeFormat(navigator.language.startsWith(language) ? navigator.language : language, { dateStyle: 'medium', timeStyle: 'short' });
for (const time of all('time')) {
  time.title = time.textContent;
  time.textContent = times.format(new Date(time.dateTime));
}

// A dialog that the server left open becomes modal, and will give the focus back to its opener.
for (const dialog of all('dialog[open]')) {
  dialog.removeAttribute('open');
  document.querySelector(`[command="show-modal"][commandfor="${CSS.escape(dialog.id)}"]`)?.focus();
  dialog.showModal();
}
document.querySelector('[aria-invalid]')?.focus();

if (!('commandForElement' in HTMLButtonElement.prototype)) {
  on('click', '[commandfor]', button => {
    const dialog = document.getElementById(button.getAttribute('commandfor'));
    button.getAttribute('command') === 'close' ? dialog.close() : dialog.showModal();
  });
}

// Browsers let Tab leave a modal dialog for their own toolbar.
on('keydown', 'dialog', (dialog, event) => {
  if (event.key !== 'Tab') return;
  const stops = [...all('a, button, select, textarea, input:not([type="hidden"])', dialog)].filter(stop => !stop.disabled);
  const [first, last] = [stops[0], stops.at(-1)];
  const atFirst = event.target === first || (first.type === 'radio' && event.target.name === first.name);
  if (event.shiftKey ? atFirst : event.target === last) {
    event.preventDefault();
    (event.shiftKey ? last : first.type === 'radio' ? dialog.querySelector(':checked') ?? first : first).focus();
  }
});

// A second click would make a second workspace, or replace a link before it was seen.
const sent = new WeakSet();
on('submit', 'form[method="post"]', (form, event) => {
  if (event.defaultPrevented) return;
  if (sent.has(form)) return event.preventDefault();
  if (form.dataset.ask && !form.dataset.confirmed) {
    event.preventDefault();
    return ask(form, event.submitter);
  }
  sent.add(form);
  setTimeout(() => sent.delete(form), 3000);
  document.dispatchEvent(new Event('leaving'));
});

function ask(form, button) {
  const dialog = document.getElementById('ask');
  document.getElementById('ask-question').textContent = form.dataset.ask;
  dialog.querySelector('[value="yes"]').textContent = button.firstChild.textContent;
  dialog.returnValue = '';
  dialog.onclose = () => {
    if (dialog.returnValue !== 'yes') return;
    form.dataset.confirmed = 'true';
    form.requestSubmit();
    delete form.dataset.confirmed;
  };
  dialog.showModal();
}

// The clipboard API exists only on https and on loopback.
on('click', '[data-copy]', async button => {
  const [field, label] = [document.getElementById(button.dataset.copy), button.querySelector('span')];
  field.select();
  const copied = await navigator.clipboard?.writeText(field.value).then(() => true, () => false) || document.execCommand('copy');
  if (copied) label.textContent = button.dataset.done;
  button.focus();
});

// It counts from what the server said was left, so a wrong clock here does not matter.
for (const timer of all('[data-seconds]')) {
  const end = Date.now() + timer.dataset.seconds * 1000;
  const tick = () => {
    const left = Math.ceil((end - Date.now()) / 1000);
    timer.textContent = left > 0 ? timer.dataset.left.replace('{0}', `${Math.floor(left / 60)}:${String(left % 60).padStart(2, '0')}`) : timer.dataset.over;
    if (left > 0) setTimeout(tick, 1000);
  };
  tick();
}

on('click', '[data-theme]', () => {
  const root = document.documentElement;
  const dark = root.className ? root.className === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  root.className = dark ? 'light' : 'dark';
  document.cookie = `workspaces_theme=${root.className}; path=/; max-age=31536000; samesite=lax`;
});

// A switch applies at once, and keeps the focus across the reload.
on('change', '[data-submit]', control => {
  sessionStorage.setItem('focus', control.id);
  control.form.requestSubmit();
});
document.getElementById(sessionStorage.getItem('focus'))?.focus();
sessionStorage.removeItem('focus');

const switcher = document.querySelector('.switcher');
for (const type of ['click', 'focusin']) {
  document.addEventListener(type, event => switcher?.contains(event.target) === false && (switcher.open = false));
}
on('keydown', '.switcher[open]', (_, event) => {
  if (event.key !== 'Escape') return;
  event.preventDefault();
  switcher.open = false;
  switcher.firstElementChild.focus();
});

// Suggests members while a name is typed. A workspace can have too many to send them all.
let suggesting;
function suggest(field) {
  clearTimeout(suggesting);
  suggesting = setTimeout(async () => {
    const typed = field.value;
    const answer = await fetch(`${field.dataset.suggest}?${new URLSearchParams({ limit: 20, q: typed.slice(0, 200) })}`).catch(() => null);
    const page = answer?.ok && await answer.json();
    if (page && typed === field.value) {
      field.list.replaceChildren(...page.items.map(member => new Option(member.displayName ?? '', member.email ?? member.username ?? member.userId)));
    }
  }, 200);
}
on('focusin', '[data-suggest]', suggest);
on('input', '[data-suggest]', suggest);
