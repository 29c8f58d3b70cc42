// The legend and the remark under the picture. Text enters the page only as text nodes.

const MOST_IN_LEGEND = 14;
const MOST_OTHERS_IN_LEGEND = 4;
const MOST_LISTED = 40;
const LINK_TITLES = { added: "Added", kept: "Kept", plain: "Linked to", dropped: "Dropped" };

const byId = (id) => document.getElementById(id);

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** A legend entry, whose sign `paint` draws around (0, 0), at twice the screen's resolution. */
function legendKey(text, width, paint) {
  const sign = Object.assign(element("canvas"), { width: 2 * width, height: 32 }), context = sign.getContext("2d");
  context.setTransform(2, 0, 0, 2, width, 16);
  paint(context);
  return element("span", sign, element("bdi", text));
}

function colourKey(group, { colour, shape }) {
  const corners = { dot: 24, square: 4, triangle: 3, diamond: 4, triangleDown: 3, star: 10 }[shape];
  const start = { square: Math.PI / 4, triangleDown: Math.PI / 2 }[shape] ?? -Math.PI / 2;
  return legendKey(shorten(titleOf(group)), 14, (context) => {
    for (let i = 0; i < corners; i++) {
      const angle = start + (2 * Math.PI * i) / corners, r = shape === "dot" ? 5.5 : shape === "star" && i % 2 ? 3 : 7;
      context.lineTo(r * Math.cos(angle), r * Math.sin(angle));
    }
    context.fillStyle = colour;
    context.fill();
  });
}

function ringKey(text, colour, radius) {
  return legendKey(text, 16, (context) => {
    Object.assign(context, { strokeStyle: colour, lineWidth: 1.7 }).arc(0, 0, radius, 0, 2 * Math.PI);
    context.stroke();
  });
}

function lineKey(kind) {
  return legendKey(`${kind} link`, 26, (context) => {
    const { colour, width, dashes } = lineOf(kind);
    Object.assign(context, { strokeStyle: colour, lineWidth: width + 0.3 }).setLineDash(dashes || []);
    context.stroke(new Path2D("M-13 0H13"));
  });
}

function areaKey() {
  return legendKey("your group", 20, (context) => {
    Object.assign(context, { fillStyle: themeColour("link"), globalAlpha: 0.3 }).roundRect(-10, -6, 20, 12, 6);
    context.fill();
  });
}

/** The labels in view, the believed groups first. Communities of unknown people share one grey key. */
function colourKeys(view) {
  const inView = new Set(view.nodes.flatMap((node) => scene.sides.map(({ side }) => node.style[side])));
  const used = [...inView].filter((group) => !scene.legend[group].grey).sort((a, b) => a - b);
  const byLabel = (a, b) => isBelieved(b) - isBelieved(a) || labelOf(a).localeCompare(labelOf(b), "en", { numeric: true });
  const named = [...used.filter(isBelieved), ...used.filter((group) => !isBelieved(group)).slice(0, MOST_OTHERS_IN_LEGEND)];
  const keys = named.slice(0, MOST_IN_LEGEND).sort(byLabel).map((group) => colourKey(group, view.lookOf(group)));
  if (used.length > keys.length) keys.push(element("span", `and ${used.length - keys.length} more`));
  const hollow = view.nodes.filter((node) => node.hollow).flatMap((node) => scene.sides.map(({ side }) => node.style[side]));
  const near = hollow.find(isBelieved), apart = hollow.find((group) => scene.legend[group].grey);
  if (near !== undefined) keys.push(ringKey("near a group, not a known member", view.lookOf(near).colour, 4));
  if (apart !== undefined) keys.push(ringKey("no group", scene.legend.at(-1).colour, 4));
  return keys;
}

function showLegend(view) {
  const keys = ({ add: ["added"], sparsify: ["kept", "dropped"] }[scene.task] ?? []).map(lineKey);
  if (misplaced.size) keys.push(ringKey(view.ofGroups ? "has misplaced people" : "misplaced", themeColour("ink"), 6));
  if (view.areas.length && scene.compared) keys.push(areaKey());
  if (scene.grouped && !view.ofGroups) keys.push(...colourKeys(view));
  byId("legend").replaceChildren(...keys);
}

function showRemark(view, picked, links) {
  const own = links.filter((link) => picked.every((person) => touches(link, person)));
  const words = [() => aboutView(view), () => aboutPerson(picked[0], own), () => aboutLink(picked, own)][picked.length]();
  byId("remark").replaceChildren(...words, picked.length ? ` ${view.note}` : "");
}

function aboutView(view) {
  const terms = "Colours are communities: who the links alone put together. " +
    (misplaced.size ? "Misplaced people fall outside their group’s community. " : "");
  const hint = view.ofGroups ? " Click one to see its people." : " Click a person or a link; zoom for more names.";
  return [scene.compared && !view.ofGroups ? terms : "", view.note, Object.assign(element("span", hint), { className: "hint" })];
}

function aboutPerson(person, links) {
  const lists = Object.entries(LINK_TITLES).flatMap(([kind, title]) => {
    const names = links.filter((link) => link.after === kind).map((link) => scene.names[otherEnd(link, person)]);
    const listed = names.slice(0, MOST_LISTED).flatMap((name) => [", ", element("bdi", name)]).slice(1);
    const more = names.length > MOST_LISTED ? ` and ${number(names.length - MOST_LISTED)} more` : "";
    return names.length ? [element("b", ` ${title}: `), ...listed, `${more}.`] : [];
  });
  const facts = standing(person).flatMap((fact) => [" · ", element("bdi", fact)]);
  return [element("b", element("bdi", scene.names[person])), ...facts, ".", ...lists];
}

function aboutLink([first, second], links) {
  const facts = links.map(linkFact).filter(Boolean).map((fact) => ` · ${fact}`);
  return [element("b", element("bdi", scene.names[first]), " – ", element("bdi", scene.names[second])), ...facts, "."];
}
