// Text goes in through textContent alone, so that a value from the data can never become markup.
export function add(parent, tag, className = '', text = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

export const number = value => value.toLocaleString('en-US');

export const duration = ms => ms < 1 ? `${Math.round(ms * 1000)} µs` : `${ms.toFixed(ms < 100 ? 1 : 0)} ms`;

// The title line of a chart: its name, what is picked in it, and how long its query took.
export function addHead(section, onClear) {
  const head = add(section, 'div', 'head');
  add(head, 'h2', '', section.dataset.title);
  const chip = add(head, 'button', 'chip');
  chip.title = 'Clear';
  chip.hidden = true;
  chip.addEventListener('click', onClear);
  const time = add(head, 'span', 'time');
  return {
    showPick(text) {
      chip.hidden = text === null;
      chip.textContent = text ?? '';
    },
    showTime(ms) {
      time.textContent = duration(ms);
    },
  };
}
