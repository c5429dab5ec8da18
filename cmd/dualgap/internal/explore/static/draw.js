// Draws a view from the server. Every number, sentence and position comes from the view.
// Elements are updated in place, so a control keeps its focus and its drag.

export const byId = id => document.getElementById(id);

// setText leaves equal text alone, so that a screen reader does not repeat it.
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// fill gives parent one copy of a template for each item, and calls update(copy, item, number from 1).
function fill(parent, template, items, update) {
  items ??= [];
  const root = byId(template).content.firstElementChild;
  const original = root instanceof SVGElement ? root.firstElementChild : root;
  while (parent.children.length > items.length) parent.lastElementChild.remove();
  while (parent.children.length < items.length) parent.append(original.cloneNode(true));
  items.forEach((item, k) => update(parent.children[k], item, k + 1));
}

function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }
}

// lights says what lights up while the element has the pointer or the focus.
function lights(element, facilities, customers) {
  setAttributes(element, {'data-facilities': (facilities ?? []).join(' '), 'data-customers': (customers ?? []).join(' ')});
}

export function light(source) {
  const facilities = source?.dataset.facilities.split(' ') ?? [];
  const customers = source?.dataset.customers.split(' ') ?? [];
  for (const e of document.querySelectorAll('[data-facility]')) e.classList.toggle('lit', facilities.includes(e.dataset.facility));
  for (const e of document.querySelectorAll('[data-customer]')) e.classList.toggle('lit', customers.includes(e.dataset.customer));
}

// reveal scrolls each list to its first lit row, if none is in sight. The page itself stays still.
export function reveal() {
  for (const list of [byId('customers'), byId('facilities')]) {
    const frame = list.getBoundingClientRect();
    const rows = [...list.querySelectorAll('.row.lit')].map(row => row.getBoundingClientRect());
    const inSight = row => row.top >= frame.top && row.bottom <= frame.bottom;
    if (rows.length > 0 && !rows.some(inSight)) list.scrollTop += rows[0].top - frame.top;
  }
}

function drawChallenge(view, done) {
  const challenge = view.challenge;
  const tabs = [...view.titles.map((title, k) => ({title, number: k + 1})), {title: 'Free play', number: 0}];
  fill(byId('challenges'), 'tab', tabs, (button, {title, number}) => {
    const label = number ? `Challenge ${number}: ${title}` : title;
    setText(button, (number ? String(number) : title) + (done.has(number) ? ' ✓' : ''));
    setAttributes(button, {
      'id': `challenge-${number}`, 'data-action': 'challenge', 'data-number': number, 'title': label,
      'aria-label': label + (done.has(number) ? ', done' : ''), 'aria-current': number === view.state.challenge,
    });
  });
  setAttributes(byId('challenge'), {'data-number': view.state.challenge, 'data-met': challenge?.met ?? false});
  setText(byId('challenge-title'), challenge ? `Challenge ${view.state.challenge}: ${challenge.title}` : 'Free play');
  setText(byId('task'), challenge?.task ?? '');
  setText(byId('hint'), challenge?.hint ?? '');
  setText(byId('lesson'), challenge?.met ? `Done! ${challenge.lesson}` : '');
  byId('free-play').hidden = Boolean(challenge);
  byId('help').hidden = !challenge;
  byId('goals-title').hidden = !challenge;
  byId('done').hidden = !challenge?.met;
  fill(byId('goals'), 'goal', challenge?.goals, (item, goal) => {
    item.dataset.ok = !goal.missing;
    setText(item.querySelector('b'), goal.missing ? '✗' : '✓');
    setText(item.querySelector('span'), goal.text);
    setText(item.querySelector('em'), goal.missing && `Not yet: ${goal.missing}`);
  });
  const next = byId('next');
  next.hidden = !challenge?.met;
  setText(next, challenge?.next ? 'Next challenge' : 'Go on to free play');
  setAttributes(next, {'data-action': 'challenge', 'data-number': challenge?.next ?? 0});
}

function drawScore(score) {
  for (const key of ['sum', 'bound', 'cost', 'gap']) {
    setText(byId(key), score[key].text);
    byId(key).dataset.exact = score[key].exact;
  }
  setAttributes(byId('score'), {'data-feasible': score.feasible, 'data-verdict': score.verdict});
  setText(byId('status'), `${score.feasible ? '✓' : '✗'} ${score.text}`);
  byId('bound-bar').style.width = `${score.boundAt}%`;
}

// Past this percentage of the slider, a mark's name goes on its left, clear of the field.
const lateMark = 90;

function drawMark(element, name, mark) {
  element.hidden = !mark;
  if (!mark) return;
  element.style.left = `${mark.at}%`;
  element.classList.toggle('late', mark.at > lateMark);
  setText(element.firstElementChild, mark.beyond ? `${name}→` : name);
}

function drawCustomers(view, dragged) {
  fill(byId('customers'), 'customer', view.customers, (row, customer, number) => {
    const price = view.state.v[number - 1];
    const refusal = view.refusal?.customer === number ? view.refusal.text : '';
    const slider = row.querySelector('[type=range]');
    const field = row.querySelector('[type=text]');
    row.dataset.customer = number;
    lights(row, customer.pays, [number]);
    setText(row.querySelector('label'), customer.label);
    setAttributes(row.querySelector('label'), {for: `v-${number}`});
    setText(row.querySelector('.aside'), customer.text);
    setText(row.querySelector('.refusal'), refusal);
    setAttributes(row.querySelector('.refusal'), {id: `refusal-${number}`});
    row.querySelector('.stripes').style.left = `${customer.limitAt}%`;
    drawMark(row.querySelector('.c1'), 'c1', customer.c1);
    drawMark(row.querySelector('.c2'), 'c2', customer.c2);
    setAttributes(slider, {'id': `slider-${number}`, 'aria-label': `Price of ${customer.label}`, 'aria-valuetext': `${price}; ${customer.text}`});
    setAttributes(field, {'id': `v-${number}`, 'aria-invalid': Boolean(refusal), 'aria-describedby': `refusal-${number}`});
    if (slider !== dragged) slider.value = customer.position;
    const beingTyped = field === document.activeElement && field.dataset.edited;
    if (!refusal && !beingTyped) field.value = price;
  });
}

// unbroken keeps a text on one line.
const unbroken = text => text.replaceAll(' ', '\u00a0');

function drawFacilities(view) {
  byId('facilities').dataset.named = view.named;
  fill(byId('facilities'), 'facility', view.facilities, (row, facility, number) => {
    setAttributes(row, {'id': `facility-${number}`, 'data-facility': number, 'data-status': facility.status, 'data-slack': facility.slack});
    lights(row, [number], facility.payers);
    const button = row.querySelector('button');
    setText(button, `${facility.open ? '■' : '□'} ${facility.label}`);
    setAttributes(button, {
      'id': `open-${number}`, 'data-action': 'toggle', 'data-number': number,
      'aria-pressed': facility.open, 'aria-label': `Open ${facility.label}`,
    });
    setText(row.querySelector('.left'), facility.text);
    setText(row.querySelector('.payers'), (facility.payments ?? []).map(payment => unbroken(payment.text)).join(', ') || 'no payments');
    row.querySelector('.excess').style.left = `${facility.costAt}%`;
    fill(row.querySelector('.parts'), 'part', facility.payments, (part, payment) => {
      part.style.width = `${payment.width}%`;
      setAttributes(part, {title: payment.text});
      setText(part.firstElementChild, payment.label);
      lights(part, [number], payment.customers);
    });
  });
}

function drawMap(view) {
  const chart = view.chart;
  byId('chart').hidden = !chart;
  if (!chart) return;
  const at = point => `translate(${point.x} ${point.y}) scale(${chart.scale})`;
  setAttributes(byId('map'), {'viewBox': `0 0 ${chart.width} ${chart.height}`, 'data-scale': chart.scale});
  fill(byId('links'), 'link', view.links, (line, link) => {
    setAttributes(line, {'x1': link.from.x, 'y1': link.from.y, 'x2': link.to.x, 'y2': link.to.y, 'data-serves': link.serves});
  });
  fill(byId('map-customers'), 'map-customer', chart.customers, (place, point, number) => {
    setAttributes(place, {'transform': at(point), 'data-customer': number});
    setAttributes(place.querySelector('circle'), {r: point.shared ? 15 : 9});
    setText(place.querySelector('text'), point.shared ? '' : String(number));
    lights(place, view.customers[number - 1].pays, [number]);
  });
  fill(byId('map-facilities'), 'map-facility', chart.facilities, (site, point, number) => {
    const facility = view.facilities[number - 1];
    setAttributes(site, {
      'id': `site-${number}`, 'transform': at(point), 'data-facility': number, 'data-action': 'toggle', 'data-number': number,
      'data-open': facility.open, 'data-status': facility.status,
    });
    setText(site.querySelector('text'), String(number));
    lights(site, [number], facility.payers);
  });
}

function drawStatements(parent, prefix, statements) {
  fill(parent, 'statement', statements, (block, statement) => {
    setAttributes(block, {'id': prefix + statement.key, 'data-ok': statement.ok, 'data-value': statement.value});
    setText(block.querySelector('h3'), statement.title);
    setText(block.querySelector('.badge'), statement.status);
    setText(block.querySelector('.says'), statement.says);
    setText(block.querySelector('.why'), statement.why);
    fill(block.querySelector('.terms'), 'term', statement.terms, (button, term) => {
      setText(button, term.text);
      lights(button, term.facilities, term.customers);
    });
  });
}

// draw shows a view. done holds the challenges met so far, and dragged is the slider under the pointer, if any.
export function draw(view, {done, dragged, canUndo}) {
  setText(byId('name'), view.name);
  fill(byId('notes'), 'item', view.notes, setText);
  setText(byId('message'), view.message);
  setText(byId('download-note'), view.downloadNote);
  // A button that is only marked as disabled keeps the keyboard's focus.
  byId('undo').ariaDisabled = !canUndo;
  byId('step').ariaDisabled = !view.canStep;
  byId('step-back').ariaDisabled = !view.canStepBack;
  byId('no-theory').hidden = Boolean(view.conditions);
  byId('paper-title').hidden = !view.propositions;
  drawChallenge(view, done);
  drawScore(view.score);
  drawCustomers(view, dragged);
  drawFacilities(view);
  drawMap(view);
  drawStatements(byId('conditions'), 'condition-', view.conditions);
  drawStatements(byId('propositions'), '', view.propositions);
}
