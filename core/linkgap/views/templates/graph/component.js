// The graph in the app, as a Streamlit component. It lives in a frame whose policy allows no request. The frame is
// loaded once and then told what has changed, so a rerun of the page leaves the zoom and the place alone.

const mounted = new WeakMap();

/** Whether the text around the frame is light. */
function isDark(frame) {
  const [red] = getComputedStyle(frame).color.match(/[\d.]+/g) ?? [];
  return red > 127;
}

function mount(frame) {
  const held = { component: null, sent: {} };
  held.tell = () => {
    const { graph } = frame.contentWindow ?? {};
    if (!graph?.update) return;
    const { data, setTriggerValue } = held.component, { sent } = held, changes = {};
    const now = { scene: data.scene, picked: data.picked.join(), dark: isDark(frame) };
    if (now.scene !== sent.scene) changes.scene = JSON.parse(data.scene);
    if (now.picked !== sent.picked || changes.scene) changes.picked = data.picked;
    if (now.dark !== sent.dark) changes.dark = now.dark;
    held.sent = now;
    graph.onpick = (people) => setTriggerValue("picked", people);
    graph.onsave = () => setTriggerValue("saved", true);
    if (Object.keys(changes).length) graph.update(changes);
  };
  frame.onload = () => {
    held.sent = {};
    held.tell();
  };
  return held;
}

export default function (component) {
  const frame = component.parentElement.querySelector("iframe");
  if (!mounted.has(frame)) mounted.set(frame, mount(frame));
  const held = mounted.get(frame);
  held.component = component;
  frame.title = component.data.title;
  frame.style.height = `${component.data.height}px`;
  held.tell();
  // A change of theme reaches the styles a moment after it reaches this function.
  requestAnimationFrame(held.tell);
}
