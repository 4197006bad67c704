import type { SentCommand } from "./api";

/** Each of these ends what the one before it began. */
const TASKS = ["explore_to_position", "plan_to_position", "resume", "return_home", "land"];

function lifts(later: SentCommand, { position }: SentCommand): boolean {
  if (later.command !== "unblock" || !later.position || !position) return false;
  const [x, y, z] = later.position.map((metres, axis) => metres - position[axis]);
  return Math.hypot(x, y) <= (later.radius_m ?? 0) && Math.abs(z) <= (later.height_m ?? 0) / 2;
}

function replaces(later: SentCommand, earlier: SentCommand): boolean {
  if (later.uav !== earlier.uav || later.state !== "acknowledged") return false;
  if (earlier.command === "block") return lifts(later, earlier);
  return TASKS.includes(earlier.command) ? TASKS.includes(later.command) : later.command === earlier.command;
}

/** The commands with a position that are on their way, or that a UAV still follows. */
export function ordersInForce(commands: SentCommand[]): SentCommand[] {
  return commands.filter((sent, index) => {
    if (!sent.position || sent.state === "refused") return false;
    if (sent.state === "pending") return true;
    return sent.command !== "unblock" && !commands.slice(index + 1).some((later) => replaces(later, sent));
  });
}
