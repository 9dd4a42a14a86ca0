import { add, addHead, number } from './dom.js';

// A bar for each of the busiest airports. A click picks or unpicks one.
export function listChart(section, choice, onChange) {
  const name = section.id;
  const head = addHead(section, () => {
    choice.delete(name);
    onChange();
  });
  const list = add(section, 'div', 'list');

  // Rows are reused, so that an update between the press and the release of a button does not lose the click.
  function addRow() {
    const row = add(list, 'button', 'row');
    add(row, 'span', 'name');
    add(add(row, 'span', 'track'), 'span', 'bar');
    add(row, 'span', 'count');
    row.addEventListener('click', () => {
      choice.has(name, row.value) ? choice.delete(name, row.value) : choice.append(name, row.value);
      onChange();
    });
    return row;
  }

  function showChoice() {
    const picked = choice.getAll(name);
    head.showPick(picked.length > 0 ? picked.join(', ') : null);
    for (const row of list.children) {
      row.ariaPressed = picked.includes(row.value);
      row.classList.toggle('out', picked.length > 0 && !picked.includes(row.value));
    }
  }

  return {
    showChoice,
    showData({ value, milliseconds }) {
      head.showTime(milliseconds);
      value.forEach(({ key, count }, index) => {
        const row = list.children[index] ?? addRow();
        row.value = row.title = row.querySelector('.name').textContent = key;
        row.querySelector('.bar').style.width = `${100 * count / Math.max(1, value[0].count)}%`;
        row.querySelector('.count').textContent = number(count);
      });
      [...list.children].slice(value.length).forEach(row => row.remove());
      showChoice();
    },
  };
}
