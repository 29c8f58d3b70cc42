// The graphs are bitmaps, and would print blurred at a plain screen's resolution.
window.devicePixelRatio = Math.max(window.devicePixelRatio, 2);

for (const [name, { data, layout }] of Object.entries(JSON.parse(document.getElementById("figures").textContent))) {
  const font = { family: getComputedStyle(document.body).fontFamily, size: 13 };
  Plotly.newPlot(`${name}-chart`, data, { ...layout, font }, { displayModeBar: false });
}
