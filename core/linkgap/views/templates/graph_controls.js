// The legend, the search box and the buttons, and keeping both sides in step. Text enters the page only as text nodes.

const byId = (id) => document.getElementById(id);
const HOME = { position: { x: 0, y: 0 }, scale: 1 };
const MOST_IN_LEGEND = 14;
const MOST_LISTED = 40;

const panels = [...document.querySelectorAll(".graph .canvas")].map((element, i) => new Panel(element, scene.panels[i].side));
const first = scene.first ?? 0;
const state = { answer: first, group: null, person: null, camera: HOME, links: linksOf(scene.answers[first]) };
const onlyGroup = scene.overview?.ids.length === 1 ? scene.overview.ids[0] : null;

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function currentView() {
  if (scene.everyone) return everyoneView(state.links);
  if (state.person !== null) return contactsView(state.person, state.links);
  const group = state.group ?? onlyGroup;
  return group === null ? overview(state.links) : closeUpView(group, state.links);
}

function draw() {
  const view = (state.view = currentView());
  showLegend(view);
  showRemark(view);
  if (scene.task) document.querySelectorAll(".graph .caption")[1].textContent = scene.answers[state.answer].caption;
  byId("back").hidden = Boolean(scene.everyone) || (state.person ?? state.group) === null;
  for (const panel of panels) panel.show(view, state.person, state.camera);
  byId("graph").dataset.drawn = view.nodes.length;
}

/** A legend entry, whose sign `paint` draws around (0, 0). */
function key(text, width, paint) {
  const sign = Object.assign(element("canvas"), { width: 2 * width, height: 32 }), context = sign.getContext("2d");
  context.setTransform(2, 0, 0, 2, width, 16);
  paint(context);
  return element("span", sign, element("bdi", text));
}

function colourKey(group) {
  const { colour, shape } = state.view.lookOf(group);
  const corners = { dot: 24, square: 4, triangle: 3, diamond: 4, triangleDown: 3, star: 10 }[shape];
  const start = { square: Math.PI / 4, triangleDown: Math.PI / 2 }[shape] ?? -Math.PI / 2;
  return key(shorten(titleOf(group)), 14, (context) => {
    for (let i = 0; i < corners; i++) {
      const angle = start + (2 * Math.PI * i) / corners, r = shape === "dot" ? 5.5 : shape === "star" && i % 2 ? 3 : 7;
      context.lineTo(r * Math.cos(angle), r * Math.sin(angle));
    }
    context.fillStyle = colour;
    context.fill();
  });
}

function showLegend(view) {
  const used = [...new Set(view.nodes.flatMap((node) => panels.map((panel) => node.style[panel.side])))].sort((a, b) => a - b);
  const byLabel = (a, b) => sizes.has(b) - sizes.has(a) || labelOf(a).localeCompare(labelOf(b), "en", { numeric: true });
  const colours = scene.grouped && !view.ofGroups ? used.slice(0, MOST_IN_LEGEND).sort(byLabel).map(colourKey) : [];
  if (colours.length && used.length > colours.length) colours.push(element("span", `and ${used.length - colours.length} more`));

  const lineKey = (kind) => key(`${kind} link`, 26, (context) => {
    const { colour, width, dashes } = lineOf(kind);
    Object.assign(context, { strokeStyle: colour, lineWidth: width + 0.3 }).setLineDash(dashes || []);
    context.stroke(new Path2D("M-13 0H13"));
  });
  const signs = ({ add: ["added"], sparsify: ["kept", "dropped"] }[scene.task] ?? []).map(lineKey);
  if (misplaced.size) {
    signs.push(key(view.ofGroups ? "has misplaced people" : "misplaced", 16, (context) => {
      Object.assign(context, { strokeStyle: themeColour("ink"), lineWidth: 1.8 }).arc(0, 0, 6, 0, 2 * Math.PI);
      context.stroke();
    }));
  }
  if (view.areas.length && "title" in scene.panels[0]) {
    signs.push(key("your group", 20, (context) => {
      Object.assign(context, { fillStyle: themeColour("link"), globalAlpha: 0.3 }).roundRect(-10, -6, 20, 12, 6);
      context.fill();
    }));
  }
  byId("legend").replaceChildren(...signs, ...colours);
}

function showRemark(view) {
  const { person } = state;
  if (person === null) {
    const terms = "Colours are communities: who the links alone put together. " +
      (misplaced.size ? "Misplaced people fall outside their group’s community. " : "");
    const hint = view.ofGroups ? " Click one to see its people." : " Click a person; zoom for more names.";
    byId("remark").replaceChildren(
      "title" in scene.panels[0] && !view.ofGroups ? terms : "",
      view.note,
      Object.assign(element("span", hint), { className: "hint" }),
    );
    return;
  }
  const own = state.links.filter((link) => link.from === person || link.to === person);
  const parts = Object.entries({ added: "Added", kept: "Kept", plain: "Linked to", dropped: "Dropped" }).flatMap(([kind, title]) => {
    const names = own.filter((link) => link.after === kind).map((link) => scene.names[link.from + link.to - person]);
    const listed = names.slice(0, MOST_LISTED).flatMap((name) => [", ", element("bdi", name)]).slice(1);
    const more = names.length > MOST_LISTED ? ` and ${number(names.length - MOST_LISTED)} more` : "";
    return names.length ? [element("b", ` ${title}: `), ...listed, `${more}.`] : [];
  });
  const facts = standing(person).flatMap((fact) => [" · ", element("bdi", fact)]);
  byId("remark").replaceChildren(element("b", element("bdi", scene.names[person])), ...facts, ".", ...parts, ` ${view.note}`);
}

function choose(changes) {
  const moves = !scene.everyone && Object.keys(changes).some((name) => state[name] !== changes[name]);
  Object.assign(state, moves ? { camera: HOME } : {}, changes);
  if (state.person === null) byId("find").value = "";
  draw();
}

function look(camera, except) {
  state.camera = camera;
  for (const panel of panels) if (panel !== except) panel.network.moveTo(camera);
}

for (const panel of panels) {
  const follow = () => look({ position: panel.network.getViewPosition(), scale: panel.network.getScale() }, panel);
  for (const event of ["zoom", "dragging", "dragEnd"]) panel.network.on(event, follow);
  panel.network.on("click", ({ pointer }) => {
    const id = panel.nodeAt(pointer.canvas);
    if (id !== null || scene.everyone) choose(state.view.ofGroups ? { group: id } : { person: id });
  });
}

const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();
let folded;
function matches(text) {
  folded ??= scene.names.map(fold);
  const wanted = fold(text), found = wanted ? [...folded.keys()].filter((person) => folded[person].includes(wanted)) : [];
  const closeness = (person) => (scene.names[person] === text) + (folded[person] === wanted) + folded[person].startsWith(wanted);
  return found.sort((a, b) => closeness(b) - closeness(a));
}

byId("find").addEventListener("input", ({ target }) => {
  const found = matches(target.value);
  byId("people").replaceChildren(...found.slice(0, 20).map((person) => new Option("", scene.names[person])));
  if (!target.value) choose({ person: null });
  else if (found.length === 1 || scene.names[found[0]] === target.value) choose({ person: found[0], camera: HOME });
  else if (!found.length) byId("remark").textContent = "Nobody in this network has that name.";
});
byId("find").addEventListener("keydown", ({ key: pressed, target }) => {
  const [person] = pressed === "Enter" ? matches(target.value) : [];
  if (person !== undefined) choose({ person, camera: HOME });
});
byId("zoom-in").onclick = () => look({ ...state.camera, scale: Math.min(state.camera.scale * 1.5, 10) });
byId("zoom-out").onclick = () => look({ ...state.camera, scale: Math.max(state.camera.scale / 1.5, 0.4) });
byId("reset").onclick = () => choose({ person: null, group: null, camera: HOME });
byId("back").onclick = () => choose(state.person === null ? { group: null } : { person: null });

byId("answer").hidden = scene.answers.length < 2;
byId("answer").append(...scene.answers.map((answer, i) => new Option(`Answer ${i + 1}${answer.verified ? "" : " (unverified)"}`)));
byId("answer").selectedIndex = first;
byId("answer").onchange = ({ target }) => choose({ answer: target.selectedIndex, links: linksOf(scene.answers[target.selectedIndex]) });

// The app can change theme without reloading its frames, so a framed graph follows the text colour around it.
function followTheme() {
  const [red] = getComputedStyle(window.frameElement).color.match(/[\d.]+/g) ?? [];
  if (red === undefined || red > 127 === byId("graph").classList.contains("dark")) return;
  byId("graph").classList.toggle("dark");
  draw();
}
if (window.frameElement) setInterval(followTheme, 400);

// This also draws the first picture, once the frame has a size.
new ResizeObserver(([{ contentRect }]) => contentRect.width && !matchMedia("print").matches && draw()).observe(byId("graph"));
