// Sends what the student does to the server, and keeps earlier states for undo.
import {byId, draw, light, reveal, setText} from './draw.js';

const keyActions = {
  ArrowRight: 'up', ArrowUp: 'up', ArrowLeft: 'down', ArrowDown: 'down',
  PageUp: 'next-stop', PageDown: 'previous-stop', Home: 'lowest', End: 'limit',
};

let state = null;
const earlier = [];
const done = new Set();
// drag is the drag in progress: {slider, saved}. All of one drag is undone together.
let drag = null;
// pointed is the element that lights others up.
let pointed = null;

// Jobs run one at a time, each on the state that the last one left. So no answer can be stale.
const jobs = [];

async function enqueue(job) {
  const last = jobs.at(-1);
  if (jobs.length > 1 && job.drag && last.drag === job.drag) jobs.pop(); // only the newest position matters
  jobs.push(job);
  if (jobs.length > 1) return;
  document.body.ariaBusy = true;
  while (jobs.length > 0) {
    try {
      await jobs[0].run();
      setText(byId('error'), '');
    } catch (error) {
      setText(byId('error'), `That did not work (${error.message.trim()}). Check that dualgap explore is still running, then reload the page.`);
    }
    jobs.shift();
  }
  document.body.ariaBusy = false;
}

async function post(path, request) {
  const response = await fetch(path, {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(request)});
  if (!response.ok) throw new Error(await response.text());
  return response;
}

async function fetchView(request) {
  const response = await post('/view', request);
  return response.json();
}

// keepInPlace scrolls so that a control stays under the pointer, although the text above it changes in length.
function keepInPlace(control, change) {
  const before = control?.getBoundingClientRect().top;
  change();
  if (control?.isConnected) scrollBy(0, control.getBoundingClientRect().top - before);
}

function show(view) {
  const newChallenge = state && state.challenge !== view.state.challenge;
  const nextHadFocus = document.activeElement === byId('next');
  state = view.state;
  if (view.challenge?.met) done.add(state.challenge);
  if (newChallenge) showHint(false);
  const inUse = drag?.slider ?? document.querySelector('#tools :focus, .columns :focus');
  keepInPlace(inUse, () => draw(view, {done, dragged: drag?.slider, canUndo: earlier.length > 0}));
  if (nextHadFocus) byId(`challenge-${state.challenge}`).focus();
  light(pointed);
}

function act(action, partOf = null) {
  enqueue({drag: partOf, async run() {
    const view = await fetchView({state, action});
    const changed = state && JSON.stringify(view.state) !== JSON.stringify(state);
    if (changed && !partOf?.saved) earlier.push(state);
    if (changed && partOf) partOf.saved = true;
    show(view);
  }});
}

async function undo() {
  if (earlier.length === 0) return;
  const view = await fetchView({state: earlier.at(-1)});
  earlier.pop();
  show(view);
}

async function download() {
  const response = await post('/download', {state});
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await response.blob());
  link.download = 'explore.yaml';
  link.click();
  setText(byId('message'), byId('download-note').textContent);
}

function showHint(shown) {
  byId('hint').hidden = !shown;
  byId('show-hint').ariaExpanded = shown;
}

const customerOf = control => Number(control.closest('[data-customer]').dataset.customer);

function sendTyped(field) {
  if (!field.dataset.edited) return;
  delete field.dataset.edited;
  act({kind: 'type', number: customerOf(field), text: field.value});
}

function endDrag() {
  if (!drag) return;
  drag = null;
  act({}); // moves the thumb to the value that it snapped to
}

function pointAt(target) {
  pointed = target?.closest?.('[data-facilities]') ?? null;
  light(pointed);
  if (pointed?.matches('.term')) reveal();
}

byId('undo').addEventListener('click', () => enqueue({run: undo}));
byId('download').addEventListener('click', () => enqueue({run: download}));
byId('show-hint').addEventListener('click', () => showHint(byId('hint').hidden));
document.addEventListener('click', ({target}) => {
  const control = target.closest('[data-action]');
  if (control && control.ariaDisabled !== 'true') act({kind: control.dataset.action, number: Number(control.dataset.number ?? 0)});
});

const customers = byId('customers');
customers.addEventListener('pointerdown', ({target}) => {
  if (target.type === 'range') drag = {slider: target, saved: false};
});
for (const type of ['pointerup', 'pointercancel']) addEventListener(type, endDrag);
customers.addEventListener('input', ({target}) => {
  if (target.type === 'range') act({kind: 'drag', number: customerOf(target), position: target.valueAsNumber}, drag);
  else target.dataset.edited = true;
});
for (const type of ['change', 'focusout']) customers.addEventListener(type, ({target}) => sendTyped(target));
customers.addEventListener('keydown', event => {
  const {target, key} = event;
  if (key === 'Enter') sendTyped(target);
  const movesCaret = target.type === 'text' && ['ArrowLeft', 'ArrowRight', 'Home', 'End'].includes(key);
  if (!keyActions[key] || movesCaret || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  sendTyped(target);
  act({kind: keyActions[key], number: customerOf(target)});
});

for (const type of ['pointerover', 'focusin']) document.addEventListener(type, ({target}) => pointAt(target));
document.addEventListener('focusout', () => pointAt(null));

act({});
