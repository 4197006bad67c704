import "../theme.css";
import "./report.css";

import type { Position } from "../format";
import { listenForShortcuts } from "../shortcuts";
import { Path } from "./path";
import { RunView } from "./run_view";
import type { SceneData } from "./scene";
import { positionAt, unpackColumns } from "./table";

/** Enough of the scene's points to tell its outline. */
async function outlineOf(scene: SceneData, paths: Path[]): Promise<Position[]> {
  const sample = (count: number, at: (index: number) => Position): Position[] => {
    const stride = Math.ceil(count / 1000);
    return Array.from({ length: count > 0 ? Math.ceil(count / stride) : 0 }, (_, index) => at(index * stride));
  };
  const spheres = await Promise.all(scene.flights.map((flight) => unpackColumns(flight.spheres)));
  return [
    ...paths.flatMap(({ points }) => sample(points.length, (index) => points[index])),
    ...spheres.flatMap((columns) => sample(columns[0].length, (row) => positionAt(columns, row))),
    ...scene.artifacts.map((artifact) => artifact.position),
  ];
}

async function start(root: HTMLElement, scene: SceneData): Promise<void> {
  const paths = await Promise.all(scene.flights.map(async (flight) => new Path(await unpackColumns(flight.path))));
  const outline = await outlineOf(scene, paths);
  root.className = "myotis";
  const view = new RunView(root, scene, paths);
  view.viewer.setContent(outline);
  view.showLayers();
  listenForShortcuts(root, { ...view.viewer.shortcuts(), p: () => view.timeline.toggle() });

  // The wheel scrolls the page until the reader turns to the viewer.
  root.addEventListener(
    "wheel",
    (event) => {
      if (!root.matches(":focus-within")) event.stopPropagation();
    },
    { capture: true, passive: true },
  );
}

const root = document.getElementById("viewer");
const scene = document.getElementById("viewer-scene")?.textContent;
if (root && scene) void start(root, JSON.parse(scene) as SceneData);
