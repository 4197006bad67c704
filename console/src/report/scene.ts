import type { Position } from "../format";
import type { PackedTable } from "./table";

// What myotis/report/viewer_scene.cpp writes into a report.

export interface FlightEvent {
  time_s: number;
  kind: "state" | "goal_chosen" | "goal_dropped" | "fault" | "hazard" | "command" | "crash";
  position: Position;
  text: string;
}

export interface Surface {
  patch_m: number;
  /** x, y, z, the normal's code, and how well it was seen. */
  table: PackedTable;
}

export interface FlightData {
  name: string;
  /** x, y, z, time. */
  path: PackedTable;
  dense: Surface;
  facets: Surface;
  /** x, y, z, radius. */
  spheres: PackedTable;
  /** x, y, z, the three half sizes, yaw, coverage. */
  segments: PackedTable;
  frontiers: PackedTable;
  landing_spots: PackedTable;
  events: FlightEvent[];
}

export interface Find {
  class: string;
  position: Position;
  scored: boolean;
}

export interface SceneData {
  format: 1;
  duration_s: number;
  flights: FlightData[];
  artifacts: Find[];
  reports: (Find & { time_s: number })[];
  /** The base first, then the relays. */
  radios: { name: string; position: Position }[];
  hazards: { kind: string; min: Position; max: Position }[];
}
