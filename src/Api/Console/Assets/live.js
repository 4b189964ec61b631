// Keeps the member list current. An event only says that something changed: the server draws the list again.
const list = document.getElementById('live');
const toggle = document.getElementById('live-switch');
let stream, retry, leaving, fetching, stale;

function follow() {
  stream?.close();
  clearTimeout(retry);
  // A hidden tab lets go of its stream, because a browser opens only six connections to an HTTP/1.1 host.
  if (leaving || document.hidden || toggle.ariaPressed !== 'true') return;

  stream = new EventSource(list.dataset.stream);
  for (const name of ['open', ...list.dataset.events.split(' ')]) stream.addEventListener(name, refresh);
  stream.onerror = async () => {
    stream.close();
    await redraw().catch(() => {});
    retry = setTimeout(follow, 3000);
  };
}

// One fetch at a time, and one more for all the events that came meanwhile.
async function refresh() {
  stale = true;
  if (fetching) return;
  for (fetching = true; stale && !leaving; await new Promise(done => setTimeout(done, 500))) {
    stale = false;
    await redraw().catch(() => {});
  }
  fetching = false;
}

async function redraw() {
  const answer = await fetch(list.dataset.page, { headers: { 'X-Part': 'list' } });
  if (answer.redirected || answer.status === 403 || answer.status === 404) {
    // Access has ended, and the page itself says how.
    if (!leaving) location.assign(list.dataset.page);
    leaving = true;
    return;
  }

  const fresh = new DOMParser().parseFromString(await answer.text(), 'text/html').getElementById('live');
  if (!fresh || fresh.innerHTML === list.innerHTML) return;
  const focused = list.contains(document.activeElement) && document.activeElement.href;
  list.replaceChildren(...fresh.childNodes);
  if (focused) ([...list.querySelectorAll('a')].find(link => link.href === focused) ?? toggle).focus();
}

toggle.addEventListener('click', () => {
  toggle.ariaPressed = String(toggle.ariaPressed !== 'true');
  follow();
});
document.addEventListener('visibilitychange', follow);
document.addEventListener('leaving', () => {
  leaving = true;
  follow();
});
addEventListener('pageshow', event => {
  leaving = false;
  if (event.persisted) follow();
});
follow();
