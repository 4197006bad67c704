const PATHS = {
  alert: "M8 2 14.5 13.5h-13zM8 6.5v3M8 11.5v.1",
  base: "M2.5 14V7L8 2l5.5 5v7zM6.5 14v-4h3v4",
  bat: "M8 13 6 9.5 4 10 3 8H.8L3 4l3.5 2.5V4L8 5.2 9.5 4v2.5L13 4l2.2 4H13l-1 2-2-.5z",
  check: "M3 8.5 6.5 12 13 4.5",
  clock: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 5v3.2l2 1.3",
  cross: "M4 4l8 8M12 4l-8 8",
  diamond: "M8 2l6 6-6 6-6-6z",
  download: "M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10",
  eye: "M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8zM8 6.5a1.5 1.5 0 1 0 .01 0",
  fit: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  flag: "M4 14V2.5h8.5L10.5 5.5l2 3H4",
  lock: "M3.5 7.5h9V14h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5",
  minus: "M3 8h10",
  pause: "M5.5 3v10M10.5 3v10",
  person: "M8 2a2.2 2.2 0 1 0 .01 0M3.5 14c0-3.5 2-5 4.5-5s4.5 1.5 4.5 5",
  play: "M5 3l8 5-8 5z",
  plus: "M3 8h10M8 3v10",
  question: "M5.5 5.5a2.5 2.5 0 1 1 3.7 2.2C8.4 8.2 8 8.7 8 9.8M8 12.8v.1",
  radio:
    "M8 8v6M8 6.5v.1M5.5 4a3.5 3.5 0 0 0 0 5M10.5 4a3.5 3.5 0 0 1 0 5" +
    "M3.2 2a6.5 6.5 0 0 0 0 9M12.8 2a6.5 6.5 0 0 1 0 9",
  ruler: "M1.5 5h13v6h-13zM4.7 5v2.5M8 5v3.5M11.3 5v2.5",
  silent: "M8 9v5M3.2 3.5a6.5 6.5 0 0 0 0 7.5M12.8 2a6.5 6.5 0 0 1 .7 8M2 1.5l12 12",
  slice: "M8 2.5l6 3-6 3-6-3zM2 10l6 3 6-3",
  target: "M8 3.5a4.5 4.5 0 1 0 .01 0M8 1v4M8 11v4M1 8h4M11 8h4",
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("class", "icon");
  svg.ariaHidden = "true";
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", PATHS[name]);
  return svg;
}
