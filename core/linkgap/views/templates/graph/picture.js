// The picture as a PNG file: what is on screen, with its titles, legend and footnotes.

const PICTURE_SCALE = 2; // Sharp enough to print.
const FOOTNOTE_LINE = 17;
const INSET = 14;

/** Break texts into lines that fit a width. */
function linesOf(context, texts, width) {
  const lines = [];
  for (const text of texts.filter(Boolean)) {
    lines.push("");
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`.trim();
      if (lines.at(-1) && context.measureText(longer).width > width) lines.push(word);
      else lines[lines.length - 1] = longer;
    }
  }
  return lines;
}

/** Paint the graphs again for a screen with this many pixels to the point. */
function repaint(sides, ratio) {
  window.devicePixelRatio = ratio;
  for (const side of sides) {
    side.resize();
    side.network.moveTo(state.camera);
    side.network.redraw();
  }
}

function paintPicture(sides, footnotes) {
  const frame = byId("graph").getBoundingClientRect(), picture = element("canvas"), context = picture.getContext("2d");
  const top = byId("legend").getBoundingClientRect().bottom - frame.top + FOOTNOTE_LINE;
  const footnoteFont = `12px ${FONT}`;
  context.font = footnoteFont;
  const lines = linesOf(context, footnotes, frame.width - 2 * INSET);
  Object.assign(picture, { width: PICTURE_SCALE * frame.width, height: PICTURE_SCALE * (top + FOOTNOTE_LINE * lines.length) });
  context.fillStyle = themeColour("paper");
  context.fillRect(0, 0, picture.width, picture.height);
  context.scale(PICTURE_SCALE, PICTURE_SCALE);
  context.textBaseline = "middle";

  const canvases = [...sides.map((side) => side.element.querySelector("canvas")), ...byId("legend").querySelectorAll("canvas")];
  for (const canvas of canvases) {
    const box = canvas.getBoundingClientRect();
    context.drawImage(canvas, box.left - frame.left, box.top - frame.top, box.width, box.height);
  }
  for (const words of byId("graph").querySelectorAll("header > *, .legend bdi, .legend > span:not(:has(bdi))")) {
    const box = words.getBoundingClientRect(), style = getComputedStyle(words);
    Object.assign(context, { fillStyle: style.color, font: `${style.fontWeight} ${style.fontSize} ${FONT}` });
    context.fillText(words.textContent, box.left - frame.left, box.top - frame.top + box.height / 2);
  }
  Object.assign(context, { fillStyle: themeColour("muted"), font: footnoteFont });
  lines.forEach((line, i) => context.fillText(line, INSET, top + FOOTNOTE_LINE * i));
  return picture;
}

function savePicture(sides, footnotes) {
  const ratio = window.devicePixelRatio;
  repaint(sides, PICTURE_SCALE);
  const picture = paintPicture(sides, footnotes);
  repaint(sides, ratio);
  Object.assign(element("a"), { href: picture.toDataURL("image/png"), download: "linkgap-picture.png" }).click();
}
