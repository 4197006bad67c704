import { clockText, positionText, words } from "../format";
import { colourOfUav } from "../palette";
import type { Marker } from "../viewer/markers";
import type { State, UavCommand } from "./api";
import type { Session } from "./session";
import { inFlight, isSilent } from "./uav_facts";
import { nameOf, standingOf } from "./wording";

export function uavMarkers(state: State, session: Session): Marker[] {
  return state.uavs.flatMap((uav): Marker[] => {
    if (!uav.status) return [];
    const silent = isSilent(uav, state);
    return [
      {
        key: `uav ${uav.id}`,
        position: uav.status.position,
        symbol: { text: String(uav.id) },
        look: `uav ${silent ? "silent" : ""} ${session.selectedUav === uav.name ? "selected" : ""}`,
        colour: colourOfUav(uav.id - 1),
        label: silent ? `${uav.name}, ${clockText(state.time_s - uav.status.time_s)} ago` : uav.name,
        tooltip: `${uav.name} at ${positionText(uav.status.position)}`,
        onClick: () => session.change({ selectedUav: uav.name }),
      },
    ];
  });
}

export function hypothesisMarkers(state: State, session: Session): Marker[] {
  return state.hypotheses.flatMap((hypothesis): Marker[] => {
    const { id, position } = hypothesis;
    const standing = standingOf(hypothesis, state);
    const selected = session.selectedHypothesis === id;
    if (hypothesis.verdict === "reject" && !selected) return [];
    const survivor = hypothesis.class === "survivor" && hypothesis.verdict !== "reject";
    return [
      {
        key: `hypothesis ${id}`,
        position,
        look: `find ${survivor ? "survivor" : (standing?.tone ?? "")} ${selected ? "selected" : ""}`,
        symbol: survivor ? { icon: "person" } : standing ? { icon: standing.icon } : { text: `A${id}` },
        label: words(hypothesis.class),
        tooltip: `A${id} at ${positionText(position)}${standing ? `: ${standing.text}` : ""}`,
        onClick: () => session.change({ selectedHypothesis: id }),
      },
    ];
  });
}

export function radioMarkers({ base, relays }: State): Marker[] {
  return [
    { key: "base", position: base.position, look: "fixture", symbol: { icon: "base" }, label: "Base" },
    ...relays.map(({ id, name, position }): Marker => ({
      key: `relay ${id}`,
      position,
      look: "fixture",
      symbol: { icon: "radio" },
      label: name,
    })),
  ];
}

/** The places that the UAVs were sent to, and the goal that the selected one has chosen. */
export function aimMarkers(state: State, session: Session, orders: (UavCommand & { state?: string })[]): Marker[] {
  const flying = state.uavs.filter(inFlight);
  const sent = orders.flatMap(({ command, uav: name, position, state: standing }, index): Marker[] => {
    const uav = flying.find((other) => other.name === name);
    if (!uav || !position) return [];
    return [
      {
        key: `order ${index}`,
        position,
        look: "event",
        symbol: { icon: "target" },
        colour: colourOfUav(uav.id - 1),
        label: nameOf(command) + (standing === "pending" ? ", pending" : ""),
        tooltip: name,
      },
    ];
  });
  const uav = flying.find(({ name }) => name === session.selectedUav);
  if (!uav?.status?.goal) return sent;
  return [
    ...sent,
    {
      key: "goal",
      position: uav.status.goal,
      look: "event",
      symbol: { icon: "flag" },
      colour: colourOfUav(uav.id - 1),
      tooltip: `The goal of ${uav.name}`,
    },
  ];
}
