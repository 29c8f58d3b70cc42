// The graphs are bitmaps, and would print blurred at a plain screen's resolution.
window.devicePixelRatio = Math.max(window.devicePixelRatio, 2);
