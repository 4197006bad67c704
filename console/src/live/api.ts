import type { Position } from "../format";
import type { Segment } from "../viewer/boxes";

// The base's API, as docs/base.md describes it.

export const CLASSES = ["survivor", "backpack", "cellphone", "drill", "extinguisher", "helmet", "rope", "vent", "cube"];

export interface Status {
  time_s: number;
  state: string;
  position: Position;
  goal: Position | null;
  battery_s: number;
  time_home_s: number;
  faults: string[];
}

export interface Uav {
  id: number;
  name: string;
  last_heard_s: number | null;
  status: Status | null;
  battery_full_s: number;
  trail: Position[];
  map: { version: number; segments: Segment[]; frontiers: { position: Position }[] } | null;
}

export type Result = "pending" | "scored" | "missed" | "unknown";

export interface Hypothesis {
  id: number;
  class: string;
  class_corrected: boolean;
  confidence: number;
  detections: number;
  position: Position;
  covariance: number[][];
  seen_by: string[];
  last_seen_s: number;
  picture: string | null;
  verdict: "arbiter" | "report" | "reject";
  confirmed: boolean;
  note: string;
  result: Result | null;
}

export interface Photo {
  id: number;
  time_s: number;
  uav: string;
  hypothesis: number | null;
  camera: number | null;
  state: "pending" | "arrived" | "refused";
  reason: string;
  picture: string | null;
}

export interface BaseEvent {
  id: number;
  time_s: number;
  kind: string;
  subject: number;
  text: string;
  current: boolean;
  alarm: boolean;
  acknowledged: boolean;
}

export interface Report {
  id: number;
  time_s: number;
  class: string;
  hypothesis: number;
  by: "arbiter" | "operator";
  result: Result;
}

export interface UavCommand {
  command: string;
  uav: string;
  position?: Position;
  radius_m?: number;
  height_m?: number;
}

export interface SentCommand extends UavCommand {
  id: number;
  time_s: number;
  state: "pending" | "acknowledged" | "refused";
  reason: string;
}

export type Command =
  | UavCommand
  | { command: "stop_all" | "return_all" }
  | { command: "confirm" | "report" | "reject" | "leave_to_arbiter" | "request_picture"; hypothesis: number }
  | { command: "note"; hypothesis: number; text: string }
  | { command: "request_view"; uav: string; camera: number }
  | { command: "acknowledge"; event: number }
  | { command: "correct_class"; hypothesis: number; class: string }
  | { command: "pause"; paused: boolean }
  | { command: "speed"; speed: number };

export interface State {
  title: string;
  time_s: number;
  duration_s: number;
  ended: boolean;
  base: { id: number; position: Position };
  uavs: Uav[];
  relays: { id: number; name: string; position: Position; last_heard_s: number | null }[];
  links: { from: number; to: number }[];
  hypotheses: Hypothesis[];
  referee: boolean;
  score: number;
  report_limit: number;
  reports_left: number;
  reports: Report[];
  commands: SentCommand[];
  low_battery_s: number;
  photos: Photo[];
  events: BaseEvent[];
  simulation?: { paused: boolean; speed: number };
}

export type WallPoint = [
  x: number,
  y: number,
  z: number,
  normalX: number,
  normalY: number,
  normalZ: number,
  sizeM: number,
  searched: 0 | 1,
];

export interface Walls {
  revision: number;
  regions: { region: string; points: WallPoint[] }[];
}

export interface Truth {
  uavs: { name: string; position: Position; crashed: boolean }[];
  artifacts: { class: string; position: Position }[];
}

export interface TrueWorld {
  points: Position[];
}
