// A list whose buttons mark links, as a Streamlit component. Its markup comes escaped from checklist.html.
//
// Streamlit drops an event when the next one comes before a busy server has dealt with it. So the component's state is
// every wish that the server has not yet acknowledged, and no click is lost.

const mounted = new WeakMap();

const buttonsOf = (list) => [...list.querySelectorAll("button")];

/** Show a wish at once. A pair has one mark at a time, wherever it is listed. */
function show(list, { wish, chosen }) {
  const pair = wish.slice(0, wish.lastIndexOf(" ") + 1);
  for (const button of buttonsOf(list).filter(({ dataset }) => dataset.wish.startsWith(pair))) {
    button.setAttribute("aria-pressed", chosen && button.dataset.wish === wish);
  }
}

/** The buttons stay the same elements, since one that is replaced between press and release gets no click. */
function copyMarks(list, markup) {
  const fresh = buttonsOf(Object.assign(document.createElement("template"), { innerHTML: markup }).content);
  buttonsOf(list).forEach((button, i) => button.setAttribute("aria-pressed", fresh[i].getAttribute("aria-pressed")));
}

/** The keyboard stays with its pair, wherever that is listed now. */
function replaceRows(list, markup) {
  const focused = list.getRootNode().activeElement?.dataset.wish;
  list.innerHTML = markup;
  buttonsOf(list).find(({ dataset }) => dataset.wish === focused)?.focus({ preventScroll: true });
}

export default function ({ parentElement, data, setStateValue }) {
  const list = parentElement.querySelector(".checklist");
  if (!mounted.has(list)) mounted.set(list, { wishes: [], serial: 0, rows: null });
  const held = mounted.get(list);
  held.serial = Math.max(held.serial, data.done);
  held.wishes = held.wishes.filter(({ serial }) => serial > data.done);

  const rows = data.markup.replaceAll(/ aria-pressed="\w+"/g, "");
  if (held.rows === rows) copyMarks(list, data.markup);
  else replaceRows(list, data.markup);
  held.rows = rows;
  for (const wish of held.wishes) show(list, wish);

  list.onclick = ({ target }) => {
    const button = target.closest("button");
    if (!button) return;
    held.serial += 1;
    held.wishes.push({ serial: held.serial, wish: button.dataset.wish, chosen: button.getAttribute("aria-pressed") !== "true" });
    show(list, held.wishes.at(-1));
    setStateValue("wished", [...held.wishes]);
  };
}
