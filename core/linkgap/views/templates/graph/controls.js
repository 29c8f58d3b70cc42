// The search box and the buttons, keeping both sides in step, and `window.graph`, through which the app takes part.

const HOME = { position: { x: 0, y: 0 }, scale: 1 };
const ZOOM = { step: 1.5, least: 0.4, most: 10 };
const MOST_PROPOSED = 20;

// `picked` holds nobody, a person, or the two people of a link. `group` is the one opened from an overview.
const state = { answer: 0, links: [], group: null, picked: [], camera: HOME, view: null, place: null };
let sides = [];

/** Show a scene. The zoom and the place stay as they are, so that a change of answer or of group is seen in place. */
function showScene(data) {
  const drawnBefore = scene?.sides.map(({ side }) => side).join();
  readScene(data);
  foldedNames = null;
  if (drawnBefore !== scene.sides.map(({ side }) => side).join()) makeSides();
  if (!scene.closeUps?.[state.group]) state.group = null;
  const options = scene.answers.map((answer, i) => new Option(`Answer ${i + 1}${answer.verified ? "" : " (unverified)"}`));
  byId("answer").replaceChildren(...options);
  byId("answer").hidden = options.length < 2;
  byId("answer").selectedIndex = state.answer = scene.first ?? 0;
  state.links = linksOf(scene.answers[state.answer]);
}

function makeSides() {
  for (const side of sides) side.network.destroy();
  byId("sides").replaceChildren(...scene.sides.map(() => byId("side").content.cloneNode(true)));
  sides = [...document.querySelectorAll(".graph .canvas")].map((canvas, i) => new Side(canvas, scene.sides[i].side));
  for (const side of sides) {
    const follow = () => look({ position: side.network.getViewPosition(), scale: side.network.getScale() }, side);
    for (const event of ["zoom", "dragging", "dragEnd"]) side.network.on(event, follow);
    side.network.on("click", ({ pointer }) => click(side, pointer.canvas));
  }
}

/** What to draw, and a name for it that changes whenever the camera should start afresh. */
function currentView() {
  const { picked, links } = state, group = scene.overview?.ids.length === 1 ? scene.overview.ids[0] : state.group;
  if (scene.people && picked.every((person) => scene.people.ids.includes(person))) return ["main", mainView(links)];
  if (picked.length) return [`person ${picked[0]}`, contactsView(picked, links)];
  return group === null ? ["main", overview(links)] : [`group ${group}`, closeUpView(group, links)];
}

function draw() {
  if (!scene || !byId("graph").clientWidth) return;
  const [place, view] = currentView();
  Object.assign(state, { view, place, camera: place === state.place ? state.camera : HOME });
  showTitles();
  showLegend(view);
  showRemark(view, state.picked, state.links);
  byId("back").hidden = place === "main" || (!state.picked.length && state.group === null);
  for (const side of sides) side.show(view, state.picked, state.camera);
  byId("graph").dataset.drawn = view.nodes.length;
}

function showTitles() {
  document.querySelectorAll(".graph .side").forEach((section, i) => {
    const { title = "", caption = scene.answers[state.answer]?.caption ?? "" } = scene.sides[i];
    section.querySelector("header").hidden = !title;
    section.querySelector("b").textContent = title;
    section.querySelector(".caption").textContent = caption;
    section.querySelector(".canvas").setAttribute("aria-label", title || "The network");
  });
}

/** A change that the reader made. */
function choose(changes) {
  const before = state.picked.join();
  Object.assign(state, changes);
  if (!state.picked.length) byId("find").value = "";
  draw();
  if (state.picked.join() !== before) window.graph.onpick(state.picked);
}

function click(side, point) {
  const node = side.nodeAt(point);
  if (state.view.ofGroups) choose({ group: node });
  else if (node !== null) choose({ picked: [node] });
  else {
    const link = side.linkAt(point);
    // Around one person, the first of a pair stays in the middle.
    if (link[1] === state.picked[0]) link.reverse();
    if (link.length || state.place === "main") choose({ picked: link });
  }
}

function look(camera, except) {
  state.camera = camera;
  for (const side of sides) if (side !== except) side.network.moveTo(camera);
}

const zoom = (factor) => look({ ...state.camera, scale: clamp(state.camera.scale * factor, ZOOM.least, ZOOM.most) });
const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
let foldedNames;

/** The people whose name holds a text, whatever its case and accents, the closest match first. */
function matches(text) {
  const names = (foldedNames ??= scene.names.map(fold)), wanted = fold(text);
  const found = wanted ? [...names.keys()].filter((person) => names[person].includes(wanted)) : [];
  const closeness = (person) => (scene.names[person] === text) + (names[person] === wanted) + names[person].startsWith(wanted);
  return found.sort((a, b) => closeness(b) - closeness(a));
}

byId("find").oninput = ({ target }) => {
  const found = matches(target.value);
  byId("people").replaceChildren(...found.slice(0, MOST_PROPOSED).map((person) => new Option("", scene.names[person])));
  if (!target.value) choose({ picked: [] });
  else if (found.length === 1 || scene.names[found[0]] === target.value) choose({ picked: [found[0]], camera: HOME });
  else if (!found.length) byId("remark").textContent = "Nobody in this network has that name.";
};
byId("find").onkeydown = ({ key, target }) => {
  const [person] = key === "Enter" ? matches(target.value) : [];
  if (person !== undefined) choose({ picked: [person], camera: HOME });
};
byId("zoom-in").onclick = () => zoom(ZOOM.step);
byId("zoom-out").onclick = () => zoom(1 / ZOOM.step);
byId("reset").onclick = () => choose({ picked: [], group: null, camera: HOME });
byId("back").onclick = () => choose(state.picked.length ? { picked: [] } : { group: null });
byId("answer").onchange = ({ target }) => choose({ answer: target.selectedIndex, links: linksOf(scene.answers[target.selectedIndex]) });
byId("save").onclick = () => {
  savePicture(sides, [state.view.note, ...scene.footnotes]);
  window.graph.onsave();
};

window.graph = {
  /** Change whichever of the scene, the picked people and the theme is given. */
  update({ scene: data, picked, dark }) {
    if (data) showScene(data);
    if (picked) state.picked = picked;
    if (dark !== undefined) byId("graph").classList.toggle("dark", dark);
    draw();
  },
  onpick() {},
  onsave() {},
};

if (byId("scene")) showScene(JSON.parse(byId("scene").textContent));
// This also draws the first picture, once the frame has a size.
new ResizeObserver(() => matchMedia("print").matches || draw()).observe(byId("graph"));
