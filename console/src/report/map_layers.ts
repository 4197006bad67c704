import { Group, Vector3, type Object3D } from "three";

import type { Child } from "../dom";
import { CLEARANCE_RAMP, COLOURS, COVERAGE_RAMP, HEIGHT_RAMP, SIGHTING_RAMP } from "../palette";
import { Boxes } from "../viewer/boxes";
import { Dots, type DotData } from "../viewer/dots";
import { rampKey, shapeKey } from "../viewer/legend";
import type { Viewer } from "../viewer/viewer";
import type { Path } from "./path";
import type { FlightData } from "./scene";
import { interleaved, positionAt, unpackColumns } from "./table";

/** One of the five maps. */
export interface MapLayer {
  name: string;
  tooltip: string;
  key: () => Child;
  build: (flight: FlightData, path: Path, viewer: Viewer) => Promise<Object3D>;
}

/** A normal's code has a digit of base 5 for each axis, x lowest, which stands for -2 to 2. */
const NORMALS = Array.from({ length: 125 }, (_, code) =>
  new Vector3(...[1, 5, 25].map((unit) => (Math.floor(code / unit) % 5) - 2)).normalize(),
);

function dotsOf(columns: Float32Array[], path: Path): DotData {
  return { position: interleaved(columns), time: path.timesNear(columns) };
}

function patchesOf(columns: Float32Array[], path: Path): DotData {
  const normal = new Float32Array(3 * columns[3].length);
  columns[3].forEach((code, row) => NORMALS[Math.round(code)].toArray(normal, 3 * row));
  return { ...dotsOf(columns, path), normal };
}

export const MAP_LAYERS: MapLayer[] = [
  {
    name: "DenseMap",
    tooltip: "Occupied cells, coloured by height. Those that face away are left out.",
    key: () => rampKey("low", HEIGHT_RAMP, "high"),
    async build({ dense }, path, { shared, camera }) {
      const columns = await unpackColumns(dense.table);
      const { min, max } = camera.extent();
      const range: [number, number] = [min.z - 2, max.z + 2];
      return new Dots(shared, { shape: "patch", colour: HEIGHT_RAMP, size: dense.patch_m, range }).set({
        ...patchesOf(columns, path),
        value: columns[2],
      });
    },
  },
  {
    name: "SphereMap",
    tooltip: "Balls of free space, coloured by radius",
    key: () => rampKey("tight", CLEARANCE_RAMP, "wide"),
    async build({ spheres }, path, { shared }) {
      const columns = await unpackColumns(spheres);
      return new Dots(shared, { shape: "ball", colour: CLEARANCE_RAMP, range: [0.4, 3] }).set({
        ...dotsOf(columns, path),
        value: columns[3],
      });
    },
  },
  {
    name: "FacetMap",
    tooltip: "Surfaces, by how closely a camera had seen them at the end",
    key: () => rampKey("unseen", SIGHTING_RAMP, "seen"),
    async build({ facets }, path, { shared }) {
      const columns = await unpackColumns(facets.table);
      const patches = new Dots(shared, { shape: "patch", colour: SIGHTING_RAMP, size: facets.patch_m });
      // Facets lie among the dense map's cells, and would be half hidden by them.
      const data = { ...patchesOf(columns, path), value: columns[4] };
      data.normal?.forEach((part, i) => (data.position[i] += 0.4 * facets.patch_m * part));
      return patches.set(data);
    },
  },
  {
    name: "LTVMap",
    tooltip: "The boxes that a UAV shares by radio, by their coverage at the end, and the frontiers that it left",
    key: () => rampKey("unseen", COVERAGE_RAMP, "seen"),
    async build({ segments, frontiers }, path, { shared }) {
      const columns = await unpackColumns(segments);
      const boxes = Array.from(path.timesNear(columns), (time_s, row) => ({
        centre: positionAt(columns, row),
        half_size: positionAt(columns.slice(3), row),
        yaw: columns[6][row],
        coverage: columns[7][row],
        time_s,
      }));
      const left = new Dots(shared, { shape: "diamond", colour: COLOURS.frontier, size: 11 });
      return new Group().add(new Boxes(shared).set(boxes), left.set(dotsOf(await unpackColumns(frontiers), path)));
    },
  },
  {
    name: "LandMap",
    tooltip: "Places that looked safe to land on",
    key: () => shapeKey("ring", COLOURS.landing),
    async build({ landing_spots }, path, { shared }) {
      return new Dots(shared, { shape: "ring", colour: COLOURS.landing, size: 7 }).set(
        dotsOf(await unpackColumns(landing_spots), path),
      );
    },
  },
];
