// Texts and paths in pixels, drawn alike as SVG on the screen and on a canvas for the PNG.
// A text is {text, x, y, size, colour, anchor, bold, upright}, and a path {path, colour, width, dashed, fill}.

const ruler = document.createElement("canvas").getContext("2d");
const textWidths = new Map();

function textWidth(text, size, family, bold = false) {
  const key = `${bold} ${family} ${text}`;
  if (!textWidths.has(key)) {
    ruler.font = `${bold ? "bold " : ""}100px ${family}`;
    textWidths.set(key, ruler.measureText(text).width / 100);
  }
  return textWidths.get(key) * size;
}

function boxPath(left, top, width, height) {
  return `M${left},${top}h${width}v${height}h${-width}z`;
}

function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  return element;
}

function asSvg(shape) {
  if (shape.path) {
    const stroke = { stroke: shape.colour, "stroke-width": shape.width ?? 1, "stroke-dasharray": shape.dashed ? "5 3" : "" };
    return svgElement("path", { d: shape.path, fill: shape.fill ?? "none", ...stroke });
  }
  const element = svgElement("text", {
    transform: `translate(${shape.x},${shape.y})${shape.upright ? " rotate(-90)" : ""}`,
    dy: "0.35em",
    fill: shape.colour,
    "font-size": shape.size,
    "font-weight": shape.bold ? "bold" : "normal",
    "text-anchor": shape.anchor ?? "middle",
  });
  element.textContent = shape.text;
  return element;
}

function paint(context, shapes, family) {
  for (const shape of shapes) {
    context.save();
    if (shape.path) {
      Object.assign(context, { strokeStyle: shape.colour, lineWidth: shape.width ?? 1, fillStyle: shape.fill ?? "transparent" });
      context.setLineDash(shape.dashed ? [5, 3] : []);
      context.fill(new Path2D(shape.path));
      context.stroke(new Path2D(shape.path));
    } else {
      const font = `${shape.bold ? "bold " : ""}${shape.size}px ${family}`;
      Object.assign(context, { font, fillStyle: shape.colour, textAlign: shape.anchor ?? "center" });
      context.translate(shape.x, shape.y);
      if (shape.upright) context.rotate(-Math.PI / 2);
      context.fillText(shape.text, 0, 0.35 * shape.size);
    }
    context.restore();
  }
}
