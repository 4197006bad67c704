import type { SentCommand, State, Uav } from "./api";

/** A working UAV gives a sign of life every second, and a few may be lost. */
const SILENT_AFTER_S = 6;

const BEFORE_LAUNCH = ["checking_health", "waiting_for_approval", "ready_for_takeoff"];

export function beforeLaunch(uav: Uav): boolean {
  return !uav.status || BEFORE_LAUNCH.includes(uav.status.state);
}

export function hasLanded(uav: Uav): boolean {
  return uav.status?.state === "finished";
}

export function inFlight(uav: Uav): boolean {
  return !beforeLaunch(uav) && !hasLanded(uav);
}

/** One that has landed need not be heard. */
export function isSilent(uav: Uav, state: State): boolean {
  return uav.last_heard_s === null || (!hasLanded(uav) && state.time_s - uav.last_heard_s > SILENT_AFTER_S);
}

export function commandsTo(uav: Uav, state: State): SentCommand[] {
  return state.commands.filter((command) => command.uav === uav.name);
}

/** By the operator's last word, even if that is still on its way. */
export function launchAllowed(uav: Uav, state: State): boolean {
  const last = commandsTo(uav, state).findLast((sent) => sent.command.endsWith("_launch") && sent.state !== "refused");
  return last ? last.command === "approve_launch" : uav.status?.state === "ready_for_takeoff";
}
