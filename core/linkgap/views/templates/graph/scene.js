// The scene that is on show (see scene.py), and the words for its people, labels and links.

let scene, misplaced, unknown, sizes, degrees;

function readScene(data) {
  scene = data;
  misplaced = new Set(scene.misplaced);
  unknown = new Set(scene.unknown);
  sizes = tally(scene.groups.filter((group, person) => isBelieved(group) && !unknown.has(person)));
  degrees = tally([...scene.links.sources, ...scene.links.targets]);
}

const number = (value) => value.toLocaleString("en", { maximumSignificantDigits: 15 });
const short = (value) => value.toLocaleString("en", { notation: "compact" });
const count = (amount, one, many = one + "s") => `${number(amount)} ${amount === 1 ? one : many}`;
const labelOf = (group) => scene.legend[group].label;
const isBelieved = (group) => scene.legend[group].believed;
const memberOf = (person) => (unknown.has(person) ? null : scene.groups[person]);
// A bare "3" would read as a person or a count.
const titleOf = (group) => (/^\d+$/.test(labelOf(group)) ? `${scene.noun} ${labelOf(group)}` : labelOf(group));
const inAnswer = (link) => link.after === "added" || link.after === "kept";
const touches = (link, person) => link.from === person || link.to === person;
const otherEnd = (link, person) => (link.from === person ? link.to : link.from);

function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** Every link, with its kind on each side: "plain", "added", "kept", "dropped", or null where it is absent. */
function linksOf(answer) {
  const rows = (table) => table.sources.map((from, i) => ({ from, to: table.targets[i], weight: table.weights[i] }));
  const links = rows(scene.links).map((link) => ({ ...link, before: "plain", after: "plain" }));
  if (scene.task === "add") {
    return links.concat(rows(answer).map((link) => ({ ...link, before: null, after: "added" })));
  }
  if (scene.task === "sparsify") {
    const key = (link) => link.from * scene.names.length + link.to;
    const kept = new Map(rows(answer).map((link) => [key(link), link.weight]));
    for (const link of links) {
      link.kept = kept.get(key(link));
      link.after = link.kept ? "kept" : "dropped";
    }
  }
  return links;
}

/** A few short facts about a person. Someone of unknown group is near a group at most, never in it. */
function standing(person) {
  const group = scene.groups[person], community = scene.communities[person], facts = [];
  if (unknown.has(person)) facts.push(isBelieved(group) ? `near ${titleOf(group)}` : "no group");
  else if (scene.grouped) facts.push(titleOf(group));
  if (misplaced.has(person)) {
    facts.push(group === community ? "misplaced" : `misplaced: the links put them with ${titleOf(community)}`);
  }
  return [...facts, count(degrees.get(person) ?? 0, "link")];
}

function linkFact(link) {
  if (link.after === "added") return scene.weighted ? `${number(link.weight)} added` : "added";
  const part = link.kept && link.kept !== link.weight ? `, of which ${number(link.kept)} is kept` : "";
  return scene.weighted ? `weight ${number(link.weight)}${part}` : "";
}
