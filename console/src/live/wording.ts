import { el } from "../dom";
import { words } from "../format";
import { icon, type IconName } from "../icons";
import type { Hypothesis, Result, SentCommand, State } from "./api";

const NAMES: Partial<Record<string, string>> = {
  explore_to_position: "Explore to",
  plan_to_position: "Fly to",
  set_return_position: "Set home",
  block: "Block area",
  unblock: "Unblock",
  finished: "Landed",
  ready_for_takeoff: "Ready for take-off",
  lidar: "LiDAR",
  imu: "IMU",
};

/** For people: the name of a command, a state or a fault. */
export function nameOf(key: string): string {
  return NAMES[key] ?? words(key);
}

/** A state that shows by its sign and its word as well as its colour. */
export interface Standing {
  text: string;
  icon: IconName;
  tone: "good" | "warn" | "bad" | "dim";
}

export const COMMAND_STANDINGS: Record<SentCommand["state"], Standing> = {
  pending: { text: "Pending", icon: "clock", tone: "warn" },
  acknowledged: { text: "Acknowledged", icon: "check", tone: "dim" },
  refused: { text: "Refused", icon: "cross", tone: "bad" },
};

export const RESULT_STANDINGS: Record<Result, Standing> = {
  pending: { text: "Being reported", icon: "clock", tone: "warn" },
  scored: { text: "Scored", icon: "check", tone: "good" },
  missed: { text: "Did not score", icon: "cross", tone: "bad" },
  unknown: { text: "Reported", icon: "question", tone: "dim" },
};

/** Nothing while it waits for a verdict. */
export function standingOf({ result, verdict, confirmed }: Hypothesis, { referee }: State): Standing | undefined {
  if (verdict === "reject" && result !== "scored") return { text: "Rejected", icon: "minus", tone: "dim" };
  if (!referee) return confirmed ? { text: "Confirmed", icon: "check", tone: "good" } : undefined;
  if (result) return RESULT_STANDINGS[result];
  return verdict === "report" ? RESULT_STANDINGS.pending : undefined;
}

export function badge(standing: Standing): HTMLElement {
  return el("span", `badge ${standing.tone}`, icon(standing.icon), standing.text);
}
