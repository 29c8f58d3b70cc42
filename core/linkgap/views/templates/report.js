for (const [name, { data, layout }] of Object.entries(JSON.parse(document.getElementById("figures").textContent))) {
  const font = { family: getComputedStyle(document.body).fontFamily, size: 13 };
  Plotly.newPlot(`${name}-chart`, data, { ...layout, font }, { displayModeBar: false });
}
