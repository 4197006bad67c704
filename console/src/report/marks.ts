import { clockText, positionText, words } from "../format";
import type { IconName } from "../icons";
import type { Marker } from "../viewer/markers";
import type { FlightData, FlightEvent, SceneData } from "./scene";

/** More would bury the map. */
const MOST_EVENTS_A_FLIGHT = 30;

const EVENT_LOOKS: Partial<Record<FlightEvent["kind"], [IconName, string]>> = {
  crash: ["cross", "bad"],
  fault: ["alert", "bad"],
  hazard: ["alert", "warn"],
  command: ["radio", ""],
};

export function radioMarkers({ radios }: SceneData): Marker[] {
  return radios.map(({ name, position }, index) => ({
    key: `radio ${index}`,
    position,
    look: "fixture",
    tooltip: name,
    symbol: { icon: index === 0 ? "base" : "radio" },
    label: index === 0 ? "Base" : undefined,
  }));
}

export function artifactMarkers({ artifacts }: SceneData): Marker[] {
  return artifacts.map((artifact, index) => ({
    key: `artifact ${index}`,
    position: artifact.position,
    look: `event ${artifact.scored ? "" : "warn"}`,
    symbol: { icon: "diamond" },
    label: words(artifact.class) + (artifact.scored ? "" : ", missed"),
    tooltip: `${words(artifact.class)}, truly at ${positionText(artifact.position)}`,
  }));
}

export function reportMarkers({ reports }: SceneData, timeS: number): Marker[] {
  return reports
    .filter((report) => report.time_s <= timeS)
    .map(({ position, scored, ...report }, index) => ({
      key: `report ${index}`,
      position,
      look: `find ${scored ? "good" : "bad"}`,
      symbol: { icon: scored ? "check" : "cross" },
      label: scored ? undefined : `No ${report.class} here`,
      tooltip: `${words(report.class)} reported at ${clockText(report.time_s)}: ${scored ? "right" : "wrong"}`,
    }));
}

export function hazardMarkers({ hazards }: SceneData): Marker[] {
  return hazards.map(({ kind, max }, index) => ({
    key: `hazard ${index}`,
    position: max,
    look: "event warn",
    symbol: { icon: "alert" },
    label: kind,
  }));
}

/** `past` are the flight's events so far. */
export function eventMarkers({ name }: FlightData, colour: string, past: FlightEvent[]): Marker[] {
  const marker = (event: FlightEvent, key: string, icon: IconName): Marker => ({
    key: `${key} of ${name}`,
    position: event.position,
    look: "event",
    symbol: { icon },
    tooltip: `${name} at ${clockText(event.time_s)}, ${event.kind.replace("_", " ")}: ${event.text}`,
  });
  const markers = past
    .flatMap((event, index) => {
      const look = EVENT_LOOKS[event.kind];
      return look ? [{ ...marker(event, `event ${index}`, look[0]), look: `event ${look[1]}` }] : [];
    })
    .slice(-MOST_EVENTS_A_FLIGHT);
  const aim = past.findLast((event) => event.kind !== "hazard" && event.kind !== "fault");
  return aim?.kind === "goal_chosen" ? [...markers, { ...marker(aim, "goal", "flag"), colour }] : markers;
}
