import { writeFileSync } from "node:fs";
import { XmlSerializer, XmlWriter } from "xmlpipe";

const BAR = 16;
const ROW = 2 * BAR + 10;
const TOP = 38;
const LABELS = 110;
const BARS = 460;

/** A darker colour for the first bar of a pair. */
const colours = (name: string): string[] =>
  name === "xmlpipe" ? ["#0b66c3", "#7db4ea"] : ["#87909a", "#ccd2d8"];

/** Draws two bars for each parser. Those of the first row say what they are. */
export function drawChart(
  file: string,
  title: string,
  legend: [string, string],
  rows: [name: string, values: [number, number]][],
): void {
  const chunks: Uint8Array[] = [];
  const svg = new XmlWriter(new XmlSerializer((chunk) => chunks.push(chunk), { indent: true }));
  const [width, height] = [LABELS + BARS + 90, TOP + ROW * rows.length + 4];
  const largest = Math.max(...rows.flatMap(([, values]) => values));
  svg.startElement("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    "font-family": "sans-serif",
    "font-size": 13,
  });
  svg.element("title", title).element("rect", "", { width, height, fill: "white" });
  svg.element("text", title, { x: 12, y: 22, "font-weight": "bold" });
  rows
    .sort(([, [a]], [, [b]]) => b - a)
    .forEach(([name, values], row) => {
      svg.element("text", name, { x: LABELS - 8, y: TOP + row * ROW + BAR + 4, "text-anchor": "end" });
      values.forEach((value, i) => {
        const y = TOP + row * ROW + i * BAR;
        const length = Math.round((BARS * value) / largest);
        svg.element("rect", "", { x: LABELS, y, width: length, height: BAR - 1, fill: colours(name)[i] });
        const label = value.toFixed(0) + (row === 0 ? ` ${legend[i]}` : "");
        svg.element("text", label, { x: LABELS + length + 6, y: y + 12 });
      });
    });
  svg.endElement().close();
  writeFileSync(file, Buffer.concat(chunks));
}
